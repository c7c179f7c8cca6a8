#include "ui/workspaces/denoising/beat_review.h"

#include "denoise/butterworth.h"
#include "denoise/window.h"
#include "ui/common/plots/scatter_plot.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/denoising/beat_plot.h"

#include <QLineEdit>
#include <QShortcut>
#include <QSpinBox>

namespace atrialab {
namespace {

struct ShownMeasure {
    QString name;
    double BeatMeasures::*value;
    QString unit;
    int digits = 3;
};

std::vector<ShownMeasure> shownMeasures(const std::string& signalUnit) {
    const QString unit = QString::fromStdString(signalUnit);
    return {{BeatReview::tr("APD90"), &BeatMeasures::apd90Ms, "ms"},
            {BeatReview::tr("APD50"), &BeatMeasures::apd50Ms, "ms"},
            {BeatReview::tr("APD30"), &BeatMeasures::apd30Ms, "ms"},
            {BeatReview::tr("Amplitude"), &BeatMeasures::amplitude, unit, 4},
            {BeatReview::tr("Upstroke"), &BeatMeasures::upstrokePerS, unit + "/s", 4}};
}

QString measuresInWords(const MapBeat& beat, const std::string& unit) {
    QStringList parts;
    for (const ShownMeasure& measure : shownMeasures(unit)) {
        const double value = beat.measures.*measure.value;
        parts << measure.name + ' ' +
                     (std::isnan(value)
                          ? BeatReview::tr("not reached")
                          : QString::number(QString::number(value, 'g', measure.digits).toDouble(),
                                            'g', 9) +
                                ' ' + measure.unit);
    }
    return parts.join("     ");
}

QString doubtsInWords(const MapBeat* beat) {
    if (beat == nullptr)
        return BeatReview::tr("No MAP was found here, so this was left as it is.");
    QStringList doubts;
    if (!beat->likeMap)
        doubts << BeatReview::tr("This beat is not like a MAP.");
    if (beat->filledMs > 0)
        doubts << BeatReview::tr("%1 ms of this beat were not measured.").arg(beat->filledMs);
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

BeatReview::BeatReview()
    : channel_(comboBox("mapChannel", tr("The channel"))),
      measure_(comboBox("beatMeasure", tr("What to plot for each beat"))), number_(new QSpinBox),
      measures_(paragraphLabel("beatMeasures")), doubts_(paragraphLabel("beatDoubts", "caution")),
      plot_(new BeatPlot), trend_(new ScatterPlot) {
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
    measure_->setMinimumContentsLength(9);
    for (const ShownMeasure& measure : shownMeasures({}))
        measure_->addItem(measure.name);
    trend_->setMinimumHeight(150);

    QHBoxLayout* bar = rowOf({channel_, previous, number_, next});
    bar->addSpacing(16);
    bar->addWidget(measures_, 1);
    QHBoxLayout* lowerBar = rowOf({measure_});
    lowerBar->addSpacing(16);
    lowerBar->addWidget(doubts_, 1);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 6, 6, 6);
    column->addLayout(bar);
    column->addWidget(plot_, 3);
    column->addLayout(lowerBar);
    column->addWidget(trend_, 1);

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
    connect(trend_, &ScatterPlot::selected, number_,
            [this](int index) { number_->setValue(index + 1); });
    connect(channel_, &QComboBox::activated, this, &BeatReview::listStops);
    connect(measure_, &QComboBox::activated, this, &BeatReview::plotMeasure);
}

void BeatReview::setCase(std::shared_ptr<const DenoisedCase> shown) {
    case_ = std::move(shown);
    channel_->clear();
    channel_->setVisible(!holdsSingleBeats());
    if (!holdsSingleBeats()) {
        for (const Channel& channel : case_->raw.channels)
            channel_->addItem(QString::fromStdString(channel.name));
        if (!case_->findings.beats.empty())
            channel_->setCurrentIndex(static_cast<int>(case_->findings.beats.front().channel));
    }
    listStops();
}

bool BeatReview::holdsSingleBeats() const {
    return case_->raw.durationS() <= 1;
}

void BeatReview::listStops() {
    stops_.clear();
    const auto add = [&](const Stop& stop) {
        if (holdsSingleBeats() || stop.channel == channel_->currentIndex())
            stops_.push_back(stop);
    };
    for (const MapBeat& beat : case_->findings.beats)
        add({beat.channel, beat.timeS, &beat});
    for (const Mark& mark : case_->findings.marks)
        if (mark.kind != Mark::Kind::Filled)
            add({mark.channel, case_->raw.timeline.timeS(mark.samples.first)});
    std::ranges::sort(stops_, {},
                      [](const Stop& stop) { return std::pair(stop.channel, stop.timeS); });
    const QSignalBlocker quiet(number_);
    number_->setRange(1, std::max(1, static_cast<int>(stops_.size())));
    number_->setSuffix(tr(" of %1").arg(stops_.size()));
    number_->setValue(1);
    plotMeasure();
    showStop();
}

void BeatReview::plotMeasure() {
    const Index channel = stops_.empty() ? 0 : stops_.front().channel;
    const ShownMeasure measure =
        shownMeasures(case_->raw.channels[channel].unit).at(measure_->currentIndex());
    std::vector<ScatterPlot::Point> points;
    for (const Stop& stop : stops_) {
        const bool doubtful = !doubtsInWords(stop.beat).isEmpty();
        points.push_back({holdsSingleBeats() ? static_cast<double>(points.size() + 1) : stop.timeS,
                          stop.beat != nullptr ? stop.beat->measures.*measure.value : notMeasured,
                          doubtful ? colours::caution : colours::accent, doubtful ? 3 : 0});
    }
    trend_->setPoints(std::move(points), holdsSingleBeats() ? tr("Beat") : tr("Time (s)"),
                      QString("%1 (%2)").arg(measure.name, measure.unit),
                      tr("No beat has this measure"));
    trend_->setSelected(number_->value() - 1);
}

void BeatReview::showStop() {
    if (stops_.empty())
        return plot_->setContent({});
    const Stop& stop = stops_.at(number_->value() - 1);
    const Recording& raw = case_->raw;
    Span samples{0, raw.sampleCount()};
    if (!holdsSingleBeats()) {
        const double afterS =
            stop.beat == nullptr ? 2 : std::fmax(0.5, stop.beat->measures.apd90Ms / 1000 + 0.15);
        samples = {std::max<Index>(0, raw.timeline.nearestSample(stop.timeS - 0.1)),
                   std::min(samples.end, raw.timeline.nearestSample(stop.timeS + afterS))};
    }
    BeatPlot::Content content = stretchOf(*case_, stop.channel, samples, stop.timeS);
    const Channel& channel = raw.channels[stop.channel];
    content.timeTitle =
        tr("Time from %1 s of %2 (ms)")
            .arg(QString::number(stop.timeS, 'f', 3), QString::fromStdString(channel.name));
    plot_->setContent(std::move(content));
    measures_->setText(stop.beat != nullptr ? measuresInWords(*stop.beat, channel.unit)
                                            : QString());
    doubts_->setText(doubtsInWords(stop.beat));
    trend_->setSelected(number_->value() - 1);
}

} // namespace atrialab
