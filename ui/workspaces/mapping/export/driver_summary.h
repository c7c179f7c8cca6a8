#pragma once

#include "ui/common/documents/pdf_document.h"
#include "ui/common/viewer/view_model.h"

namespace atrialab {

/// The drivers with their verdicts, and the first of them on the anatomy beside their electrograms.
/// Adds nothing for a map without phase.
void addDriverSummary(PdfDocument& pdf, const Path& study,
                      const std::shared_ptr<const ViewModel>& viewModel);

} // namespace atrialab
