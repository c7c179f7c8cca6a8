#pragma once

#include "protocol/drawing_request.h"
#include "rating/files/pack.h"
#include "rating/results/report.h"

#include <QString>

namespace atrialab {

class PdfDocument;

/// At true scale, or smaller if the page is too narrow for that.
void printTracing(PdfDocument& document, rating::ItemKind kind, const rating::Tracing& tracing,
                  const QString& heading);

/// At true scale on A4, in that rater's order, with boxes to tick.
void printQuestionnaire(const Path& path, const rating::Pack& pack, const std::string& raterCode);

/// By the extension: the whole report as a PDF, its plots as a PNG, or its tables as CSV.
void saveRatingReport(const Path& path, const rating::Report& report);

/// One of those, for atrialab-cli.
void drawRating(const DrawingRequest& request);

} // namespace atrialab
