#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace atrialab {

/// The folder of the running program.
std::filesystem::path programFolder();

/// For a child between its fork and its start, so that it cannot outlive a parent that is killed.
void endWithParent();

/// Starts another program in this process, with these arguments of `main`.
[[noreturn]] void becomeProgram(const std::filesystem::path& program, char** arguments);

/// Runs a program to its end, in `folder` if one is given, and passes on each line that it prints
/// with its line feed. False if it failed.
bool runProgram(const std::filesystem::path& program, const std::vector<std::string>& arguments,
                const std::filesystem::path& folder,
                const std::function<void(const std::string& line)>& listen);

} // namespace atrialab
