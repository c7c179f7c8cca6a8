#pragma once

#include "io/files.h"
#include "protocol/job_messages.h"

namespace atrialab {

struct ChildProgram {
    std::string name; ///< Of a program beside this one.
    std::vector<std::string> arguments;
    Path folder; ///< To run it in; by default the current one.
};

/// Runs it to its end, and hands on its progress and warnings. Its failure becomes an error here,
/// and it is killed if this program is.
void runChild(const ChildProgram& child, const std::function<void(const JobMessage&)>& listen);

} // namespace atrialab
