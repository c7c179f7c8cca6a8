#pragma once

#include "base/progress.h"
#include "io/files.h"
#include "ui/common/viewer/atrium_view.h"

namespace atrialab {

/// A PDF of the view model's map: how far to trust it, its verdicts, its layers from the front and
/// from behind at `timeS`, its tracks, and where it came from.
void writeReport(const Path& path, const Path& study,
                 const std::shared_ptr<const ViewModel>& viewModel, const DisplaySettings& display,
                 double timeS, const Progress& progress);

} // namespace atrialab
