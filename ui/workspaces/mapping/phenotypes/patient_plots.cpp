#include "ui/workspaces/mapping/phenotypes/patient_plots.h"

#include "ui/common/style/theme.h"
#include "ui/common/viewer/colour_scale.h"

#include <set>

namespace atrialab {

QStringList measureTitles() {
    return {QObject::tr("Rotors at a time"), QObject::tr("Rotor lifetime (s)"),
            QObject::tr("Dominant frequency (Hz)"), QObject::tr("Organisation (0 to 1)")};
}

std::vector<ScatterPlot::Point> patientMarks(const PatientGroup& patients,
                                             const std::vector<std::string>& groups) {
    const std::set<std::string> sorted(groups.begin(), groups.end());
    std::vector<ScatterPlot::Point> marks(groups.size());
    for (std::size_t index = 0; index < groups.size(); ++index) {
        const std::string& name = groups[index];
        const auto rank = std::distance(sorted.begin(), sorted.find(name));
        const bool synthetic = patients.patients[index].sourceOrigin == Origin::Synthetic;
        marks[index] = {
            .colour = name.empty() ? colourOf(Origin::Measured) : categoryColour(rank),
            .corners = synthetic ? 3 + static_cast<int>(rank % 4) : 0,
            .group = (QString::fromStdString(name) + (synthetic ? QObject::tr(" (virtual)") : ""))
                         .trimmed()};
    }
    return marks;
}

void plotByEmbedding(ScatterPlot& plot, const PatientGroup& patients,
                     std::vector<ScatterPlot::Point> marks) {
    for (std::size_t index = 0; index < marks.size(); ++index) {
        marks[index].x = patients.patients[index].place.x();
        marks[index].y = patients.patients[index].place.y();
    }
    const auto axis = [&](int index) {
        return QObject::tr("Axis %1 (%2% of the variance)")
            .arg(index + 1)
            .arg(qRound(100 * patients.placeShares[index]));
    };
    plot.setPoints(std::move(marks), axis(0), axis(1),
                   patients.patients.empty()
                       ? ""
                       : QObject::tr("No study here has an embedding. Run FibMap on each."));
}

void plotByMeasures(ScatterPlot& plot, const PatientGroup& patients,
                    std::vector<ScatterPlot::Point> marks, PlainMeasure x, PlainMeasure y) {
    for (std::size_t index = 0; index < marks.size(); ++index) {
        marks[index].x = patients.patients[index].measures[static_cast<int>(x)];
        marks[index].y = patients.patients[index].measures[static_cast<int>(y)];
    }
    plot.setPoints(std::move(marks), measureTitles()[static_cast<int>(x)],
                   measureTitles()[static_cast<int>(y)],
                   patients.patients.empty() ? ""
                                             : QObject::tr("No study here has both measures."));
}

} // namespace atrialab
