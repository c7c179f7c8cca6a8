#pragma once

#include "platform/descriptor.h"

#include <optional>

namespace atrialab {

/// The number of this process's own descriptor that a path such as /dev/stdout stands for.
std::optional<int> ownDescriptorAt(const std::filesystem::path& path);

/// False, with `errno` set, if not all could be written.
bool writeAll(int descriptor, std::string_view bytes);

/// Takes the lock by which our own writers, threads too, take turns. False if another has it and
/// `wait` is false, or if the file system has no locks.
bool lockWhole(const Descriptor& file, bool wait);

/// Takes the shared lock that HDF5's readers take, which keeps h5py and MATLAB from opening the
/// file for writing while `file` lives. False if one of them has it open so, and stays so for 2 s.
bool keepWritersOut(const Descriptor& file);

/// Gives a new file the mode, the group and if allowed the owner of the one that it will replace.
void inheritAccess(const Descriptor& file, const std::filesystem::path& replaced);

/// So that all who share `model` through its group can use `path` too.
void inheritGroup(const std::filesystem::path& path, const std::filesystem::path& model);

} // namespace atrialab
