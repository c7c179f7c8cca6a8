#include "ui/workspaces/rating/result_plots.h"

#include "ecg/ecg.h"
#include "ui/common/plots/plot_frame.h"
#include "ui/common/viewer/colour_scale.h"
#include "ui/workspaces/rating/rating_controls.h"

#include <QPainter>

namespace atrialab {
namespace {

constexpr double resultTitleHeight = 28;
constexpr double resultRowHeight = 26;
constexpr double resultNameWidth = 150;
constexpr double resultKeyHeight = 18;

// Blue for one side and orange for the other, which colour-blind readers tell apart too.
const QColor realBlue(0x3d, 0x8f, 0xd1);
const QColor paleBlue(0xb5, 0xd8, 0xf2);
const QColor syntheticOrange(0xe8, 0x8a, 0x2a);
const QColor paleOrange(0xf8, 0xd7, 0xae);

QColor faded(QColor colour, double opacity) {
    colour.setAlphaF(static_cast<float>(opacity));
    return colour;
}

void paintElided(QPainter& painter, const QRectF& box, Qt::Alignment side, const QString& text) {
    painter.drawText(
        box, static_cast<int>(side | Qt::AlignVCenter),
        painter.fontMetrics().elidedText(text.simplified(), Qt::ElideRight, qRound(box.width())));
}

/// Paints the row's name, and returns the room beside it.
QRectF namedRow(QPainter& painter, const QRectF& area, Index row, const QString& name) {
    const double top = area.top() + static_cast<double>(row) * resultRowHeight;
    paintElided(painter, {area.left(), top, resultNameWidth - 10, resultRowHeight}, Qt::AlignRight,
                name);
    return {area.left() + resultNameWidth, top, area.width() - resultNameWidth, resultRowHeight};
}

struct StackedBars {
    QStringList names;
    QStringList parts;
    std::vector<QColor> colours;
    Eigen::MatrixXi counts; ///< [name, part].

    void operator()(QPainter& painter, const QRectF& area, const QColor& ink) const {
        const double longest = std::max(1, counts.rowwise().sum().maxCoeff());
        for (Index row = 0; row < counts.rows(); ++row) {
            painter.setPen(ink);
            QRectF bar = namedRow(painter, area, row, names[row]).adjusted(0, 3, 0, -3);
            const double perCount = bar.width() / longest;
            for (Index part = 0; part < counts.cols(); ++part) {
                bar.setWidth(perCount * counts(row, part));
                painter.fillRect(bar, colours[part]);
                painter.setPen(qGray(colours[part].rgb()) > 110 ? Qt::black : Qt::white);
                if (bar.width() > 12)
                    painter.drawText(bar, Qt::AlignCenter, QString::number(counts(row, part)));
                bar.moveLeft(bar.right());
            }
        }
        painter.setPen(ink);
        const double indent = std::clamp(area.width() - 460, 0.0, resultNameWidth);
        const double width = (area.width() - indent) / keyColumns();
        for (int part = 0; part < parts.size(); ++part) {
            const int line = part / keyColumns();
            const int column = part % keyColumns();
            const QRectF entry(area.left() + indent + width * column,
                               area.top() + keyTop() + resultKeyHeight * line, width,
                               resultKeyHeight);
            painter.fillRect(QRectF(entry.left(), entry.top() + 4, 10, 10), colours[part]);
            paintElided(painter, entry.adjusted(15, 0, 0, 0), Qt::AlignLeft, parts[part]);
        }
    }

    int keyColumns() const {
        return std::ranges::max(parts, {}, &QString::size).size() > 32 ? 1 : 2;
    }
    double keyTop() const { return resultRowHeight * static_cast<double>(names.size()) + 6; }

    ResultPlot titled(const QString& title) const {
        const double keyLines = std::ceil(static_cast<double>(parts.size()) / keyColumns());
        return {title, resultTitleHeight + keyTop() + resultKeyHeight * keyLines + 8, *this};
    }
};

ResultPlot outcomePlot(const rating::Analysis& analysis) {
    const rating::Questionnaire& questionnaire = analysis.questionnaire();
    StackedBars bars;
    if (questionnaire.paired) {
        bars.colours = {realBlue, syntheticOrange};
        for (const rating::Side side : rating::bothSides)
            bars.parts << qText(chosenTitle(questionnaire.kind, side));
    } else {
        bars.colours = {realBlue, paleBlue, syntheticOrange, paleOrange};
        for (int part = 0; part < 4; ++part)
            bars.parts << qText(outcomeTitle(questionnaire.kind, part / 2, part % 2));
    }
    bars.counts.resize(std::ssize(analysis.tallies), bars.parts.size());
    for (const rating::Tally& tally : analysis.tallies) {
        if (questionnaire.paired)
            bars.counts.row(bars.names.size()) << tally.outcomes.trace(), tally.fooled;
        else
            bars.counts.row(bars.names.size()) << tally.outcomes.row(0), tally.outcomes.row(1);
        bars.names << qText(tally.name);
    }
    return bars.titled(QObject::tr("Outcomes, in items"));
}

ResultPlot optionPlot(const rating::Analysis& analysis, std::size_t question) {
    const rating::Questionnaire& questionnaire = analysis.questionnaire();
    const rating::Question& asked = questionnaire.questions[question];
    StackedBars bars{.counts = analysis.optionCounts(question).transpose()};
    if (questionnaire.paired)
        bars.names << QObject::tr("pairs");
    else
        for (const rating::Side side : rating::bothSides)
            bars.names << qText(sideName(questionnaire.kind, side));
    for (const std::string& option : asked.options) {
        bars.colours.push_back(risingColour(static_cast<double>(bars.parts.size()) /
                                            static_cast<double>(asked.options.size() - 1)));
        bars.parts << qText(option);
    }
    return bars.titled(QObject::tr("“%1”, in answers").arg(qText(asked.text)));
}

ResultPlot sharePlot(const rating::Analysis& analysis) {
    const double rowsHeight = resultRowHeight * static_cast<double>(analysis.tallies.size());
    const auto paint = [tallies = analysis.tallies,
                        rowsHeight](QPainter& painter, const QRectF& area, const QColor& ink) {
        const PlotFrame frame{{area.left() + resultNameWidth + 4, area.top(),
                               area.width() - resultNameWidth - 72, rowsHeight}};
        for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
            const double x = frame.pixelOfX(share);
            painter.setPen(faded(ink, 0.2));
            painter.drawLine(QLineF(x, frame.area.top(), x, frame.area.bottom()));
            painter.setPen(ink);
            painter.drawText(QRectF(x - 30, frame.area.bottom(), 60, 20), Qt::AlignCenter,
                             tickText(100 * share) + '%');
        }
        for (Index row = 0; row < std::ssize(tallies); ++row) {
            const rating::Tally& tally = tallies[row];
            painter.setPen(ink);
            const QRectF room = namedRow(painter, area, row, qText(tally.name));
            paintElided(painter, room, Qt::AlignRight,
                        QObject::tr("%1 of %2").arg(tally.fooled).arg(tally.exposed));
            if (tally.exposed == 0)
                continue;
            const rating::Estimate share = tally.fooledShare();
            const double y = room.center().y();
            painter.setPen(QPen(syntheticOrange, 2));
            painter.setBrush(syntheticOrange);
            painter.drawLine(QLineF(frame.pixelOfX(share.low), y, frame.pixelOfX(share.high), y));
            painter.drawEllipse(QPointF(frame.pixelOfX(share.value), y), 4, 4);
        }
    };
    return {qText(fooledTitle(analysis.questionnaire())) +
                QObject::tr(", with 95% confidence intervals"),
            resultTitleHeight + rowsHeight + 28, paint};
}

ResultPlot diagnosisPlot(const rating::BySide<Eigen::MatrixXi>& counts) {
    const auto paint = [counts](QPainter& painter, const QRectF& area, const QColor& ink) {
        const double most = std::max(counts.real.maxCoeff(), counts.synthetic.maxCoeff());
        const double width = area.width() / (2 * ecgClassCount + 3);
        painter.setPen(ink);
        for (const rating::Side side : rating::bothSides) {
            const bool real = side == rating::Side::Real;
            const auto cell = [&](int row, int column) {
                return QRectF(area.left() + (column + (real ? 1.5 : ecgClassCount + 3)) * width,
                              area.top() + (row + 2) * resultRowHeight, width - 2,
                              resultRowHeight - 2);
            };
            const auto heading = [&](int row) {
                return cell(row, -1).adjusted(-width / 2, 0, -4, 0);
            };
            paintElided(painter, cell(-2, 0).united(cell(-2, ecgClassCount - 1)), Qt::AlignHCenter,
                        qText(nameOf(side)));
            for (int row = 0; row < ecgClassCount; ++row) {
                const QString label = qText(nameOf(ecgClasses.at(row)));
                painter.drawText(cell(-1, row), Qt::AlignCenter | Qt::TextDontClip, label);
                paintElided(painter, heading(row), Qt::AlignRight, label);
                for (int column = 0; column < ecgClassCount; ++column) {
                    const int count = counts[side](row, column);
                    painter.fillRect(cell(row, column), faded(real ? realBlue : syntheticOrange,
                                                              0.07 + 0.7 * count / most));
                    painter.drawText(cell(row, column), Qt::AlignCenter, QString::number(count));
                }
            }
        }
    };
    return {QObject::tr("Diagnoses of the panel (across) by intended class (down)"),
            resultTitleHeight + (ecgClassCount + 2) * resultRowHeight + 8, paint};
}

} // namespace

void ResultPlot::paint(QPainter& painter, const QRectF& area, const QColor& ink) const {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(ink);
    painter.setFont(pixelFont(13, QFont::DemiBold));
    paintElided(painter, {area.topLeft(), QSizeF(area.width(), resultTitleHeight)}, Qt::AlignLeft,
                title);
    painter.setFont(pixelFont(11));
    paintBody(painter, area.adjusted(0, resultTitleHeight, 0, 0), ink);
    painter.restore();
}

std::vector<ResultPlot> resultPlots(const rating::Analysis& analysis) {
    std::vector<ResultPlot> plots;
    if (!analysis.tallies.empty())
        plots = {outcomePlot(analysis), sharePlot(analysis)};
    const rating::BySide<Eigen::MatrixXi> diagnoses{analysis.diagnoses(rating::Side::Real),
                                                    analysis.diagnoses(rating::Side::Synthetic)};
    const bool hasClasses = diagnoses.real.sum() + diagnoses.synthetic.sum() > 0;
    const std::vector<rating::Question>& questions = analysis.questionnaire().questions;
    for (std::size_t question = 0; question < questions.size(); ++question) {
        const rating::QuestionType type = questions[question].type;
        if (type == rating::QuestionType::Diagnosis && hasClasses)
            plots.push_back(diagnosisPlot(diagnoses));
        else if (type != rating::QuestionType::Verdict && analysis.optionCounts(question).sum() > 0)
            plots.push_back(optionPlot(analysis, question));
    }
    return plots;
}

} // namespace atrialab
