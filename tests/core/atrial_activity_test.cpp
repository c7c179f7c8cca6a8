#include "bspm/leads/components.h"
#include "bspm/pictures.h"
#include "bspm/rhythm/atrial_activity.h"
#include "bspm/rhythm/rhythm_forest.h"
#include "bspm/training/real_interference.h"
#include "ecg/ecg.h"
#include "signal/resample.h"
#include "support/suite.h"

namespace atrialab {

class AtrialActivityTest : public QObject {
    Q_OBJECT

    static constexpr double rateHz = 500;

    /// QRST complexes at irregular times, one of them ventricular, over a sine in the atrium.
    static Recording fibrillation(double atrialHz, double atrialMv, bool ectopic = true) {
        const std::array beatsS{0.5,  1.12, 2.05, 2.58, 3.61, 4.03, 5.2,
                                5.87, 6.4,  7.43, 8.15, 8.72, 9.5};
        Recording leads{.timeline = {rateHz}};
        for (const double gain : {1.0, -0.6, 0.8}) {
            const Signal samples = Signal::NullaryExpr(5000, [&](Index sample) {
                const double timeS = leads.timeline.timeS(sample);
                const auto wave = [&](double atS, double widthS) {
                    return std::exp(-0.5 * std::pow((timeS - atS) / widthS, 2));
                };
                double mv = atrialMv / 2 * std::sin(2 * pi * atrialHz * timeS + 3 * gain);
                for (const double beatS : beatsS)
                    mv += gain * (ectopic && beatS == 4.03
                                      ? 0.5 * wave(beatS + 0.25, 0.05) - 1.6 * wave(beatS, 0.028)
                                      : wave(beatS, 0.012) + 0.3 * wave(beatS + 0.24, 0.04));
                return static_cast<float>(mv);
            });
            leads.channels.push_back({fmt::to_string(gain), "mV", SignalType::Surface, samples});
        }
        return leads;
    }

private slots:
    void cancellingLeavesTheAtrialWave() {
        for (const double atrialHz : {4.3, 6.7, 8.9}) {
            const AtrialActivity found = measureAtrium(fibrillation(atrialHz, 0.1));
            VERIFY_NEAR(found.overall.dominantHz, atrialHz, 0.1);
            VERIFY_NEAR(found.overall.amplitude, 0.1, 0.02);
            QCOMPARE_GE(found.overall.organisation, 0.6);
            QCOMPARE_LE(found.signal.channels[0].samples.segment(500, 4000).cwiseAbs().maxCoeff(),
                        0.3F);
        }
    }

    void theTorsoHasEachLeadsMeasuresAtItsElectrodeAndNoneFarFromAll() {
        Recording leads = fibrillation(6, 0.1);
        const auto torso = std::make_shared<const Mesh>(
            Mesh{.vertices = {{0, 0, 0}, {200, 0, 0}, {400, 0, 0}, {0, 300, 0}}});
        for (std::size_t lead = 0; lead < 3; ++lead)
            leads.channels[lead].electrode = ElectrodePath(torso->vertices[lead]);
        leads.channels[1].samples *= 3;
        const std::vector<Field> fields = atrialFieldsOn(torso, leads, measureAtrium(leads));
        VERIFY_NEAR(fields[0].at(0).values[0], 0.1, 0.02);
        VERIFY_NEAR(fields[0].at(0).values[1], 0.3, 0.06);
        VERIFY_NEAR(fields[1].at(0).values[2], 6, 0.1);
        QVERIFY(!fields[1].at(0).isShown(3));
    }

    void realVentriclesAreLentWithoutTheirAtrialWaves() {
        const auto ecgOf = [](const Recording& three) {
            Ecg ecg{.millivolts = Frames(ecgSampleCount, ecgLeadCount), .fibrillating = true};
            for (Index lead = 0; lead < ecgLeadCount; ++lead)
                ecg.millivolts.col(lead) =
                    resampled(three.channels[lead % 3].samples, rateHz, ecgRateHz);
            return ecg;
        };
        RealInterference real;
        real.takeVentriclesOf({ecgOf(fibrillation(6, 0.1)), ecgOf(fibrillation(6, 0.1, false))});
        QCOMPARE(real.ventricles.size(), 1);
        const auto waveOverBeats = [](const Frames& components) {
            const Frames spectra = atrialSpectra(components, Signal::Ones(components.rows()));
            return powerBetween(spectra.col(1), 5.8, 6.2) / powerBetween(spectra.col(0), 1, 40);
        };
        // The wave stays only within the QRS complexes, a sixth of the time.
        const Frames whole = ecgOf(fibrillation(6, 0.1, false)).millivolts;
        QCOMPARE_LT(waveOverBeats(real.ventricles[0]),
                    0.1 * waveOverBeats(PrincipalAxes(whole).project(whole, 2)));
    }

    void aBadLeadIsBlankAndTwoGoodOnesAreTooFew() {
        Recording leads = fibrillation(6, 0.1);
        leads.channels.push_back({"flat", "mV", SignalType::Surface, Signal::Zero(5000)});
        const AtrialActivity found = measureAtrium(leads);
        QVERIFY(std::isnan(found.leads[3].amplitude) && found.signal.channels[3].samples.hasNaN());
        VERIFY_NEAR(found.leads[2].dominantHz, 6, 0.1);
        leads.channels.erase(leads.channels.begin());
        QVERIFY(std::isnan(measureAtrium(leads).overall.dominantHz));
    }
};

ATRIALAB_SUITE(AtrialActivityTest);

} // namespace atrialab

#include "atrial_activity_test.moc"
