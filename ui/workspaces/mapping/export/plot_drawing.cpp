#include "ui/workspaces/mapping/export/plot_drawing.h"

#include "io/study/study_file.h"
#include "mapping/drivers/drivers.h"
#include "mapping/layers/map_sources.h"
#include "ui/common/plots/plot_export.h"
#include "ui/common/style/theme.h"
#include "ui/common/traces/trace_page.h"
#include "ui/workspaces/mapping/driver_traces.h"
#include "ui/workspaces/mapping/phenotypes/dynamics_view.h"
#include "ui/workspaces/mapping/phenotypes/patient_plots.h"

#include <QPainter>

namespace atrialab {
namespace {

MapSources sourcesToPlot(const DrawingRequest& request) {
    const auto study = openStudy(request.study);
    const std::string& map = request.panels.at(0).map;
    return {study,
            study->maps.empty() && map.empty() ? "" : chooseMap(*study, map, request.recording),
            request.recording};
}

void drawTracePlot(const DrawingRequest& request) {
    constexpr int mostRows = 256;
    const MapSources sources = sourcesToPlot(request);
    const PagedRecording& recording = *sources.recording;
    const auto rows = static_cast<int>(recording.header.channels.size());
    if (rows == 0 || rows > mostRows)
        throw Error("{}: a plot holds 1 to {} channels, and the recording has {}", request.study,
                    mostRows, rows);
    const double firstS = recording.header.timeline.startS;
    const auto filters = [&](const char* name) {
        return std::ranges::count(request.plot.filters, name) > 0;
    };
    TracePage page{.recording = sources.recording,
                   .detected = sources.map,
                   .size = {request.width, rows * TracePage::rowHeight + TracePage::axisHeight},
                   .startS = request.timeS.empty() ? firstS : request.timeS.front(),
                   .filters = {filters("notch"), filters("band"), filters("far-field")}};
    if (page.startS < firstS || page.startS >= firstS + recording.durationS())
        throw Error("--time {} is outside the recording, which runs from {:.2f} to {:.2f} s",
                    page.startS, firstS, firstS + recording.durationS());
    page.pixelsPerS = page.frame().area.width() / request.seconds;
    savePlot(
        QString::fromStdString(request.output), page.size,
        [&](QPainter& painter) { page.paintWithOrigin(painter); }, request.look.white);
}

void drawHiddenStatePlot(const DrawingRequest& request) {
    const MapSources sources = sourcesToPlot(request);
    if (!sources.map || sources.map->hiddenStates.size() == 0)
        throw Error("{}: the map holds no hidden state; run FibMap to get one", request.study);
    const DynamicsPlots plots(*sources.map);
    const QSize size(request.width, request.height);
    savePlot(
        QString::fromStdString(request.output), size,
        [&](QPainter& painter) { plots.paint(painter, size); }, request.look.white);
}

void drawDriverPlot(const DrawingRequest& request) {
    constexpr int margin = 10;
    constexpr int titleHeight = 40;
    const MapSources sources = sourcesToPlot(request).analysed();
    if (!sources.map)
        throw Error("{}: the study has no map yet; run 'atrialab-cli impute' first", request.study);
    const DriverFindings findings = findDrivers(sources);
    if (request.plot.driver > std::ssize(findings.drivers))
        throw Error("{}: there is no driver {}. {}", request.study, request.plot.driver,
                    findings.inWords());
    const FoundDriver& driver = findings.drivers[request.plot.driver - 1];
    const QSize size(request.width, request.height);
    const QRectF area = QRectF({}, size).adjusted(margin, margin, -margin, 0);
    const auto paint = [&](QPainter& painter) {
        painter.setFont(pixelFont(11));
        painter.setPen(colours::text);
        painter.drawText(
            area, Qt::TextWordWrap,
            QString::fromStdString(fmt::format("{}. {}", driver.inWords(), driverCaution)));
        paintDriverTraces(
            painter, area.adjusted(0, titleHeight, 0, 0),
            electrogramsAround(
                driver, request.timeS.empty() ? driver.typicalS : request.timeS.front(), sources),
            colours::text);
    };
    savePlot(QString::fromStdString(request.output), size, paint, request.look.white);
}

void drawPatientPlot(const DrawingRequest& request) {
    const PatientGroup patients =
        describePatients(request.study, request.panels.at(0).map, openStudy);
    const auto marks = patientMarks(patients, request.plot.groups);
    ScatterPlot plot;
    plot.resize(request.width, request.height);
    if (request.plot.kind == "embedding")
        plotByEmbedding(plot, patients, marks);
    else
        plotByMeasures(plot, patients, marks, enumNamed<PlainMeasure>(request.plot.x),
                       enumNamed<PlainMeasure>(request.plot.y));
    savePlot(QString::fromStdString(request.output), plot, request.look.white);
}

} // namespace

void drawPlot(const DrawingRequest& request) {
    if (request.plot.kind == "traces")
        drawTracePlot(request);
    else if (request.plot.kind == "hidden-state")
        drawHiddenStatePlot(request);
    else if (request.plot.kind == "driver")
        drawDriverPlot(request);
    else
        drawPatientPlot(request);
}

} // namespace atrialab
