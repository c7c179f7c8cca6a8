#include "ui/workspaces/denoising/beat_review.h"

#include "denoise/butterworth.h"
#include "denoise/window.h"
#include "ui/common/documents/file_question.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/denoising/beat_figures.h"
#include "ui/workspaces/denoising/figure_view.h"

#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QMenu>
#include <QShortcut>
#include <QSpinBox>
#include <array>
#include <span>

namespace atrialab {
namespace {

QString measuresInWords(std::span<const MapBeat> beats, std::size_t index,
                        const std::string& unit) {
    QStringList parts;
    for (const ShownMeasure& measure : shownMeasures(beats, unit)) {
        const double value = measure.valueOf(beats, index);
        if (std::isnan(value) && measure.percent == 0)
            continue;
        QString text = measure.unit == "ms"
                           ? QString::number(value, 'f', 0)
                           : QString::number(QString::number(value, 'g', 4).toDouble(), 'g', 9);
        if (measure.percent > 0)
            if (const double marginMs =
                    beats[index].measures.durations.at(measure.percent).marginMs;
                std::isfinite(marginMs))
                text += QString(" ± %1").arg(std::max(1L, std::lround(marginMs)));
        // Lines break only between measures.
        parts << QString(measure.name + ' ' +
                         (std::isnan(value) ? BeatReview::tr("not reached")
                                            : text + ' ' + measure.unit))
                     .replace(' ', QChar::Nbsp);
    }
    return parts.join("     ");
}

QString doubtsInWords(const MapBeat* beat) {
    if (beat == nullptr)
        return BeatReview::tr("No MAP was found here, so this was left as it is.");
    if (beat->edit == BeatEdit::Rejected)
        return BeatReview::tr("Rejected: it counts in no result.");
    QStringList doubts;
    if (beat->edit == BeatEdit::Corrected)
        doubts << BeatReview::tr("APD90 was set by hand.");
    if (!beat->likeMap)
        doubts << BeatReview::tr("This beat is not like a MAP.");
    if (beat->filledMs > 0)
        doubts << BeatReview::tr("%1 ms of this beat were not measured.").arg(beat->filledMs);
    QStringList uncertain;
    for (const auto& [percent, duration] : beat->measures.durations)
        if (beat->flagOf(percent) == ApdFlag::Uncertain)
            uncertain << QString("APD%1").arg(percent);
    if (!uncertain.isEmpty())
        doubts << BeatReview::tr("Uncertain: %1.").arg(uncertain.join(", "));
    for (const Afterdepolarisation& rise : beat->measures.afterdepolarisations)
        doubts << BeatReview::tr("%1 at %2 ms.")
                      .arg(rise.delayed ? "DAD" : "EAD")
                      .arg(rise.peakMs - beat->measures.upstrokeMs);
    return doubts.join(' ');
}

BeatPlot::Content stretchOf(const DenoisedCase& shown, Index channel, Span samples, double zeroS) {
    const Timeline& timeline = shown.raw.timeline;
    const Channel& raw = shown.raw.channels[channel];
    BeatPlot::Content content{
        .timeline = {timeline.rateHz, timeline.timeS(samples.first) - zeroS},
        .unit = QString::fromStdString(raw.unit),
        .origin = shown.raw.origin,
        .raw = partOf(raw.samples, samples.first, samples.end),
        .denoised = partOf(shown.denoised.channels[channel].samples, samples.first, samples.end)};
    content.filtered = transformStretches(content.raw, [&](const Signal& stretch) {
        return butterworthBaseline(stretch, timeline.rateHz, usualCutoffHz);
    });
    for (const Mark& mark : shown.findings.marks)
        if (const Span within{std::max(mark.samples.first, samples.first) - samples.first,
                              std::min(mark.samples.end, samples.end) - samples.first};
            mark.channel == channel && within.size() > 0)
            content.shades.push_back({within, QString::fromStdString(nameOf(mark.kind)),
                                      mark.kind == Mark::Kind::Filled});
    return content;
}

} // namespace

BeatReview::BeatReview(const QDir& exportFolder)
    : exportFolder_(exportFolder), channel_(comboBox("mapChannel", tr("The channel"))),
      measure_(comboBox("beatMeasure", tr("What to plot for each beat"))), number_(new QSpinBox),
      apd90_(numberBox("correctedApd", 0, 2000, 0, 0, "ms")),
      measures_(paragraphLabel("beatMeasures")), doubts_(paragraphLabel("beatDoubts", "caution")),
      analysis_(paragraphLabel("beatAnalysis")), plot_(new BeatPlot),
      strip_(new MapFigureView("beatStrip")), trend_(new MapFigureView("beatTrend")),
      restitution_(new MapFigureView("restitutionCurve")) {
    auto* left = new QVBoxLayout;
    left->addWidget(plot_, 2);
    left->addWidget(trend_, 1);
    auto* right = new QVBoxLayout;
    right->addWidget(restitution_, 1);
    right->addWidget(analysis_);
    auto* plots = new QHBoxLayout;
    plots->addLayout(left, 2);
    plots->addLayout(right, 1);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 6, 6);
    column->addLayout(steppingBar());
    column->addWidget(strip_, 1);
    column->addLayout(plots, 3);
    column->addLayout(editingBar());

    for (const MapFigureView* view : {strip_, trend_, restitution_})
        connect(view, &MapFigureView::selected, this, &BeatReview::goToBeat);
    connect(channel_, &QComboBox::activated, this, &BeatReview::listStops);
    connect(measure_, &QComboBox::activated, this, &BeatReview::plotMeasure);
    connect(&edits_, &BeatEdits::changed, this, &BeatReview::showBeats);
    connect(&edits_, &BeatEdits::failed, this, &BeatReview::failed);
}

QHBoxLayout* BeatReview::steppingBar() {
    QToolButton* previous =
        toolButton("previousBeat", tr("Previous"), tr("The beat before (Left)"));
    QToolButton* next = toolButton("nextBeat", tr("Next"), tr("The beat after (Right)"));
    number_->setObjectName("beatNumber");
    number_->setAccessibleName(tr("Beat"));
    number_->setButtonSymbols(QAbstractSpinBox::NoButtons);
    number_->setAlignment(Qt::AlignCenter);
    number_->setKeyboardTracking(false);
    number_->setFocusPolicy(Qt::ClickFocus);
    channel_->setMinimumContentsLength(12);

    connect(previous, &QToolButton::clicked, number_, &QSpinBox::stepDown);
    connect(next, &QToolButton::clicked, number_, &QSpinBox::stepUp);
    connect(new QShortcut(Qt::Key_Left, this), &QShortcut::activated, previous,
            &QToolButton::click);
    connect(new QShortcut(Qt::Key_Right, this), &QShortcut::activated, next, &QToolButton::click);
    connect(number_, &QSpinBox::valueChanged, this, [this] {
        showStop();
        plot_->setFocus();
    });
    // Stepping selects the number, which would then look as if it had the focus.
    connect(number_, &QSpinBox::valueChanged, number_->findChild<QLineEdit*>(),
            &QLineEdit::deselect, Qt::QueuedConnection);

    QHBoxLayout* bar = rowOf({channel_, previous, number_, next});
    bar->addSpacing(16);
    bar->addWidget(measures_, 1);
    return bar;
}

QHBoxLayout* BeatReview::editingBar() {
    const auto button = [&](const char* name, const QString& text, const QKeySequence& keys,
                            const std::function<void()>& act) {
        QToolButton* made = toolButton(name, text, QString("%1 (%2)").arg(text, keys.toString()));
        connect(made, &QToolButton::clicked, this, act);
        connect(new QShortcut(keys, this), &QShortcut::activated, made, &QToolButton::click);
        return made;
    };
    reject_ = button("rejectBeat", tr("Reject"), Qt::Key_Delete,
                     [this] { editBeat(BeatEdit::Rejected); });
    restore_ =
        button("restoreBeat", tr("Restore"), Qt::Key_Insert, [this] { editBeat(BeatEdit::None); });
    QToolButton* undo =
        button("undoBeatEdit", tr("Undo"), Qt::CTRL | Qt::Key_Z, [this] { edits_.steps().undo(); });
    QToolButton* redo = button("redoBeatEdit", tr("Redo"), Qt::CTRL | Qt::SHIFT | Qt::Key_Z,
                               [this] { edits_.steps().redo(); });
    undo->setEnabled(false);
    redo->setEnabled(false);
    connect(&edits_.steps(), &QUndoStack::canUndoChanged, undo, &QWidget::setEnabled);
    connect(&edits_.steps(), &QUndoStack::canRedoChanged, redo, &QWidget::setEnabled);

    measure_->setMinimumContentsLength(11);
    apd90_->setAccessibleName(tr("Corrected APD90"));
    apd90_->setToolTip(tr("Type this beat's APD90, or drag its line in the plot"));
    apd90_->setSpecialValueText("–");
    apd90_->setKeyboardTracking(false);
    apd90_->setFocusPolicy(Qt::ClickFocus);
    const auto correct = [this](double ms) {
        editBeat(ms > 0 ? BeatEdit::Corrected : BeatEdit::None, ms);
    };
    connect(apd90_, &QDoubleSpinBox::valueChanged, this, correct);
    connect(plot_, &BeatPlot::endMoved, this, correct);

    QHBoxLayout* bar = rowOf({measure_, plainLabel(tr("APD90"), "quiet"), apd90_, reject_, restore_,
                              undo, redo, plotExportButton()});
    bar->insertWidget(1, doubts_, 1);
    return bar;
}

QToolButton* BeatReview::plotExportButton() {
    QToolButton* button =
        toolButton("exportMapPlot", tr("Save plot"), tr("Save a plot as SVG or PDF"));
    auto* menu = new QMenu(button);
    const QStringList names{tr("Strip"), tr("Beat"), tr("Trend"), tr("Restitution")};
    for (const Plot plot : {Strip, Beat, Trend, RestitutionCurve}) {
        for (const char* format : {"SVG", "PDF"}) {
            menu->addAction(tr("%1 as %2…").arg(names[plot], format), this,
                            [this, plot, name = (names[plot] + '.' + format).toLower()] {
                                exportFolder_.mkpath(".");
                                askWhereToSave(
                                    this, exportFolder_.filePath(name),
                                    [this, plot](const QString& path) { exportPlot(plot, path); });
                            });
        }
    }
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    return button;
}

void BeatReview::exportPlot(Plot plot, const QString& path) {
    MapFigure figure = plot == Beat ? traceFigure(plot_->content(), 0.001)
                                    : (plot == Strip   ? strip_
                                       : plot == Trend ? trend_
                                                       : restitution_)
                                          ->figure();
    figure.caption = tr("Denoised by AtriaLab.");
    if (plot == Beat)
        figure.caption += ' ' + measures_->text() + ". " + doubts_->text();
    if (plot == RestitutionCurve)
        figure.caption += ' ' + analysis_->text().section('\n', 0, 0);
    try {
        saveMapFigure(path.toStdString(), figure);
    } catch (const Error& failure) {
        emit failed(failure.what());
    }
}

void BeatReview::setCase(std::shared_ptr<const DenoisedCase> shown) {
    const bool sameSamples = case_ && case_->fingerprint == shown->fingerprint;
    const int number = number_->value();
    case_ = std::move(shown);
    edits_.setCase(case_);
    for (QWidget* part : std::array<QWidget*, 4>{channel_, strip_, restitution_, analysis_})
        part->setVisible(!holdsSingleBeats());
    if (!sameSamples) {
        channel_->clear();
        if (!holdsSingleBeats())
            for (const Channel& channel : case_->raw.channels)
                channel_->addItem(QString::fromStdString(channel.name));
        if (!case_->findings.beats.empty())
            channel_->setCurrentIndex(static_cast<int>(case_->findings.beats.front().channel));
    }
    listStops();
    if (sameSamples)
        number_->setValue(number);
}

bool BeatReview::holdsSingleBeats() const {
    return atrialab::holdsSingleBeats(case_->raw);
}

std::span<const MapBeat> BeatReview::beats() const {
    return holdsSingleBeats() ? std::span(edits_.findings().beats)
                              : edits_.findings().beatsOf(channel_->currentIndex());
}

const MapBeat* BeatReview::currentBeat() const {
    const int beat = stops_.empty() ? -1 : stops_.at(number_->value() - 1).beat;
    return beat < 0 ? nullptr : &beats()[beat];
}

void BeatReview::editBeat(BeatEdit edit, double apd90Ms) {
    if (const MapBeat* beat = currentBeat())
        edits_.edit(*beat, edit, apd90Ms);
}

void BeatReview::goToBeat(int beat) {
    number_->setValue(
        static_cast<int>(std::ranges::find(stops_, beat, &Stop::beat) - stops_.begin()) + 1);
}

void BeatReview::listStops() {
    stops_.clear();
    for (const MapBeat& beat : beats())
        stops_.push_back({beat.channel, beat.timeS, static_cast<int>(stops_.size())});
    for (const Mark& mark : case_->findings.marks)
        if (mark.kind != Mark::Kind::Filled &&
            (holdsSingleBeats() || mark.channel == channel_->currentIndex()))
            stops_.push_back({mark.channel, case_->raw.timeline.timeS(mark.samples.first)});
    std::ranges::sort(stops_, {},
                      [](const Stop& stop) { return std::pair(stop.channel, stop.timeS); });

    const QString chosen = measure_->currentText();
    measure_->clear();
    for (const ShownMeasure& measure : shownMeasures(beats(), {}))
        measure_->addItem(measure.name);
    measure_->setCurrentText(chosen);

    const QSignalBlocker quiet(number_);
    number_->setRange(1, std::max(1, static_cast<int>(stops_.size())));
    number_->setSuffix(tr(" of %1").arg(stops_.size()));
    number_->setValue(1);
    showBeats();
}

void BeatReview::showBeats() {
    const SeriesAnalysis analysis = analyseSeries(beats());
    BeatFigure curve = restitutionFigure(analysis);
    curve.figure.origin = case_->raw.origin;
    restitution_->setFigure(std::move(curve.figure), std::move(curve.places));
    analysis_->setText(
        QString::fromStdString(fmt::to_string(fmt::join(analysisInWords(analysis), "\n\n"))));
    plotMeasure();
    showStop();
}

void BeatReview::plotMeasure() {
    const Index channel = stops_.empty() ? 0 : stops_.front().channel;
    BeatFigure trend = trendFigure(
        beats(),
        shownMeasures(beats(), case_->raw.channels[channel].unit).at(measure_->currentIndex()),
        !holdsSingleBeats());
    trend.figure.origin = case_->raw.origin;
    trend_->setFigure(std::move(trend.figure), std::move(trend.places));
}

void BeatReview::showStrip(const Stop& stop) {
    const Recording& raw = case_->raw;
    const Index length = std::min(raw.sampleCount(), raw.timeline.samplesIn(6));
    const Index first = std::clamp<Index>(raw.timeline.nearestSample(stop.timeS) - length / 2, 0,
                                          raw.sampleCount() - length);
    BeatPlot::Content content = stretchOf(*case_, stop.channel, {first, first + length}, 0);
    content.timeTitle = tr("Time (s)");
    BeatFigure strip = stripFigure(
        content, holdsSingleBeats() ? edits_.findings().beatsOf(stop.channel) : beats());
    strip_->setFigure(std::move(strip.figure), std::move(strip.places));
}

void BeatReview::showStop() {
    const MapBeat* beat = currentBeat();
    const Duration duration = beat != nullptr ? beat->measures.durations.at(90) : Duration();
    const QSignalBlocker quiet(apd90_);
    apd90_->setEnabled(beat != nullptr);
    apd90_->setValue(std::fmax(duration.ms, 0));
    reject_->setEnabled(beat != nullptr && beat->edit != BeatEdit::Rejected);
    restore_->setEnabled(beat != nullptr && beat->edit != BeatEdit::None);
    if (stops_.empty())
        return plot_->setContent({});

    const Stop& stop = stops_.at(number_->value() - 1);
    const Recording& raw = case_->raw;
    Span samples{0, raw.sampleCount()};
    if (!holdsSingleBeats()) {
        const double afterS = beat == nullptr ? 2 : std::fmax(0.5, duration.ms / 1000 + 0.15);
        samples = {std::max<Index>(0, raw.timeline.nearestSample(stop.timeS - 0.1)),
                   std::min(samples.end, raw.timeline.nearestSample(stop.timeS + afterS))};
    }
    BeatPlot::Content content = stretchOf(*case_, stop.channel, samples, stop.timeS);
    const Channel& channel = raw.channels[stop.channel];
    content.timeTitle =
        tr("Time from %1 s of %2 (ms)")
            .arg(QString::number(stop.timeS, 'f', 3), QString::fromStdString(channel.name));
    content.endMs = duration.ms;
    content.endMarginMs = duration.marginMs;
    plot_->setContent(std::move(content));
    showStrip(stop);
    measures_->setText(beat != nullptr ? measuresInWords(beats(), stop.beat, channel.unit)
                                       : QString());
    doubts_->setText(doubtsInWords(beat));
    for (MapFigureView* view : {strip_, trend_, restitution_})
        view->setSelected(stop.beat);
}

} // namespace atrialab
