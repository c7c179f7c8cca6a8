#pragma once

#include "base/progress.h"
#include "base/scores.h"
#include "protocol/job_messages.h"

#include <vector>

namespace atrialab {

/// Results go to standard output; progress, warnings and errors to standard error.
class Console {
public:
    /// "auto" draws a bar on a terminal, "json" writes lines for programs, "none" only messages.
    std::string progressStyle = "auto";

    Progress progress();
    void result(const std::string& text);
    void result(const Scores& scores, bool asJson);
    void warn(const std::vector<std::string>& warnings);
    void fail(const std::string& cause);

private:
    void say(const JobMessage& message);
    void clearBar();

    bool barShown_ = false;
    JobMessage lastProgress_;
};

} // namespace atrialab
