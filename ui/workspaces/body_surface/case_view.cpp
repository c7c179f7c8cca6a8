#include "ui/workspaces/body_surface/case_view.h"

#include "io/signals/signal_table.h"
#include "ui/common/documents/file_question.h"
#include "ui/common/style/controls.h"
#include "ui/common/traces/trace_view.h"
#include "ui/common/traces/transport_bar.h"
#include "ui/common/viewer/atrium_view.h"
#include "ui/workspaces/body_surface/paintings.h"

namespace atrialab {
namespace {

void showPotentials(AtriumView& view, const std::shared_ptr<const Colouring>& colouring) {
    view.setVisible(colouring != nullptr);
    if (!colouring)
        return;
    Viewpoint viewpoint{.zoom = 0.92};
    viewpoint.lookFrom(StandardView::Ap, colouring->viewModel()->axes());
    view.setViewpoint(viewpoint);
    view.setColouring(colouring);
}

} // namespace

BodyCaseView::BodyCaseView()
    : torso_(new AtriumView), atrium_(new AtriumView),
      cancelled_(new QCheckBox(tr("With QRST cancelled"))),
      showRegional_(new QCheckBox(tr("Regional electrograms"))),
      onTorso_(comboBox("onTorso", tr("What the torso shows"))),
      regional_(new Chart(
          "regionalElectrograms",
          tr("Synthetic electrograms by region, each at its own gain, and their spectra"))),
      atrialWaves_(new Chart("atrialWaves", tr("Dominant atrial frequency"))),
      traces_(new TraceView), transport_(new TransportBar),
      spectrum_(new Chart("spectrum", tr("Spectrum of this window"))),
      scattering_(new Chart("scattering", tr("Scattering, orders 1 and 2"))),
      probabilities_(new Chart("probabilities", tr("Classes"))) {
    torso_->setObjectName("torso");
    torso_->setAccessibleName(tr("The torso"));
    atrium_->setObjectName("atrium");
    atrium_->setDisplay({.electrodes = false});
    cancelled_->setObjectName("cancelQrst");
    QPushButton* save = namedButton("saveAtrialSignal", tr("Export the cancelled leads…"));
    save->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    connect(cancelled_, &QCheckBox::toggled, this, &BodyCaseView::showTraces);
    connect(save, &QPushButton::clicked, this, &BodyCaseView::saveAtrialSignal);

    showRegional_->setObjectName("showRegional");
    onTorso_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    connect(showRegional_, &QCheckBox::toggled, this, &BodyCaseView::showTraces);
    connect(onTorso_, &QComboBox::activated, this, [this](int index) {
        torso_->setColouring(index == 0 ? case_->torso : case_->torsoMeasures.at(index - 1));
    });
    auto* bodies = rowOf({torso_, atrium_});
    bodies->setSpacing(1);
    left_->addLayout(bodies, 1);
    left_->addLayout(rowOf({onTorso_, cancelled_, showRegional_, nullptr, save}));
    left_->addWidget(traces_, 1);
    left_->addWidget(regional_, 1);
    auto* right = new QVBoxLayout;
    right->addWidget(spectrum_, 4);
    right->addWidget(scattering_, 5);
    right->addWidget(probabilities_, 3);
    right->addWidget(atrialWaves_, 3);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins({});
    grid->setSpacing(1);
    grid->addLayout(left_, 0, 0);
    grid->addLayout(right, 0, 1);
    grid->addWidget(transport_, 1, 0, 1, 2);
    grid->setColumnStretch(0, 2);
    grid->setColumnStretch(1, 1);
    grid->setColumnMinimumWidth(1, 330);

    connect(transport_, &TransportBar::moved, this,
            [this](Index /*frame*/, double timeS) { setTime(timeS); });
    connect(traces_, &TraceView::scrubbed, this, [this](double timeS) {
        transport_->setPlaying(false);
        transport_->seek(timeS);
    });
    connect(&picturing_, &Background::failed, spectrum_, &Chart::setEmpty);
    connect(&picturing_, &Background::failed, scattering_, &Chart::setEmpty);
}

void BodyCaseView::setCase(std::shared_ptr<const BodyCase> shown) {
    case_ = std::move(shown);
    window_ = {};
    for (Chart* chart : {spectrum_, scattering_})
        chart->setEmpty({});
    showPotentials(*torso_, case_->torso);
    showPotentials(*atrium_, case_->atrium);
    left_->setStretch(0, case_->torso ? 1 : 0);
    onTorso_->clear();
    onTorso_->addItem(tr("Potential"));
    for (const auto& measure : case_->torsoMeasures)
        onTorso_->addItem(QString::fromStdString(measure->field()->title));
    onTorso_->setVisible(onTorso_->count() > 1);
    regional_->setEmpty({});
    if (!case_->regional.empty())
        regional_->setPainting([patient = case_](QPainter& painter, const QRectF& area) {
            paintRegionalElectrograms(painter, area, patient->regional);
        });
    showRegional_->setVisible(!case_->regional.empty());
    showRegional_->setChecked(case_->isMisclassified && !case_->regional.empty());
    showTraces();
    const bool hasWaves = case_->classification.hasAtrialWaves();
    probabilities_->setVisible(case_->classification.overall.rhythm != RhythmClass::Unknown ||
                               !hasWaves);
    atrialWaves_->setVisible(hasWaves);
    atrialWaves_->setPainting([waves = case_](QPainter& painter, const QRectF& area) {
        paintAtrialWaves(painter, area, waves->classification.atrium);
    });
    // At first the page holds a short recording whole.
    traces_->setSweepSpeed(case_->leads->durationS() < 1 ? 200 : 50);
    if (const SurfaceMap* skin = case_->torso ? case_->torso->viewModel()->map() : nullptr)
        transport_->setFrames(skin->timeline, skin->frameCount());
    else
        transport_->setFrames(case_->leads->timeline, case_->leads->sampleCount());
    transport_->seek(case_->leads->timeline.startS);
    transport_->setPlaying(case_->torso != nullptr && isVisible());
}

void BodyCaseView::showTraces() {
    regional_->setVisible(showRegional_->isChecked());
    traces_->setVisible(!showRegional_->isChecked());
    cancelled_->setEnabled(case_->atrialTraces != nullptr && !showRegional_->isChecked());
    traces_->setRecording(cancelled_->isChecked() && case_->atrialTraces ? case_->atrialTraces
                                                                         : case_->traces);
}

void BodyCaseView::saveAtrialSignal() {
    if (!case_->atrialTraces)
        return;
    askWhereToSave(
        this, QDir::current().filePath("atrial-signal.csv"), [this](const QString& path) {
            try {
                writeSignalTable(path.toStdString(), case_->classification.atrium.signal);
            } catch (const Error& error) {
                emit failed(error.what());
            }
        });
}

void BodyCaseView::hideEvent(QHideEvent* /*event*/) {
    transport_->setPlaying(false);
}

void BodyCaseView::setTime(double timeS) {
    if (!case_)
        return;
    torso_->setTime(timeS);
    atrium_->setTime(timeS);
    traces_->setTime(timeS);
    if (case_->classification.windows.empty())
        probabilities_->setEmpty(tr("Not classified"));
    else
        probabilities_->setPainting([shown = case_, timeS](QPainter& painter, const QRectF& area) {
            paintProbabilities(painter, area, shown->classification, timeS);
        });
    if (const Span samples = case_->windowAt(timeS); samples != std::exchange(window_, samples))
        drawWindow(samples);
}

void BodyCaseView::drawWindow(Span samples) {
    const double startS = case_->leads->timeline.timeS(samples.first);
    picturing_.run(
        [shown = case_, samples] {
            return picturesOf(*shown->leads, samples, shown->componentCount);
        },
        [this, startS](const WindowPictures& pictures) {
            spectrum_->setEmpty(tr("There is too little good signal here."));
            scattering_->setEmpty(tr("Scattering needs good leads of 4 s."));
            if (pictures.spectrumDb.size() > 0)
                spectrum_->setPainting([pictures](QPainter& painter, const QRectF& area) {
                    paintSpectrum(painter, area, pictures);
                });
            if (pictures.firstOrderDb.size() > 0)
                scattering_->setPainting([pictures, startS](QPainter& painter, const QRectF& area) {
                    paintScattering(painter, area, pictures, startS);
                });
        });
}

} // namespace atrialab
