// Highway includes this once for each instruction set.
#if defined(ATRIALAB_COURTEMANCHE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ATRIALAB_COURTEMANCHE_INL
#undef ATRIALAB_COURTEMANCHE_INL
#else
#define ATRIALAB_COURTEMANCHE_INL
#endif

#include "simulate/courtemanche.h"
#include "simulate/lanes-inl.h"

#include <array>

HWY_BEFORE_NAMESPACE();
namespace atrialab::HWY_NAMESPACE {

namespace crn = courtemanche;

/// The change of concentration for a current of 1 pA/pF: capacitance over Faraday's constant and
/// the cytosol's volume.
inline constexpr float millimolarPerCurrent = 100 / (96.4867F * 13668);

struct TabulatedCourtemanche : Courtemanche {
    const float* table = crn::voltageTable().data();
};

/// Each lane's row of the table. Copying and transposing them is several times faster than thirty
/// gathers.
class TableRows {
public:
    HWY_INLINE TableRows(const float* table, Lanes millivolts) {
        // Clamped as an integer, so that not even NaN reads outside the table.
        const auto row = hn::Clamp(
            hn::ConvertTo(Integers(), (millivolts - all(crn::lowestMv)) * all(crn::rowsPerMv)),
            hn::Zero(Integers()), hn::Set(Integers(), crn::rowCount - 1));
        HWY_ALIGN std::array<std::int32_t, blockNodes> rows;
        hn::Store(row, Integers(), rows.data());
        for (std::size_t lane = 0; lane < hn::Lanes(Floats()); ++lane) {
            const float* from = table + std::ptrdiff_t{rows[lane]} * crn::rowLength;
            HWY_UNROLL(8)
            for (std::ptrdiff_t column = 0; column < crn::rowLength; column += 4)
                hwy::CopyBytes<4 * sizeof(float)>(from + column, columnAt(column) + 4 * lane);
        }
        for (std::ptrdiff_t column = 0; column < crn::rowLength; column += 4) {
            std::array<Lanes, 4> four;
            hn::LoadInterleaved4(Floats(), columnAt(column), four[0], four[1], four[2], four[3]);
            HWY_UNROLL(4)
            for (std::ptrdiff_t part = 0; part < 4; ++part)
                hn::Store(four[part], Floats(), columnAt(column + part));
        }
    }

    HWY_INLINE Lanes operator[](std::ptrdiff_t column) const {
        return load(values_.data() + column * blockNodes);
    }

private:
    float* columnAt(std::ptrdiff_t column) { return values_.data() + column * blockNodes; }

    HWY_ALIGN std::array<float, std::size_t{crn::rowLength} * blockNodes> values_;
};

HWY_INLINE Lanes cubed(Lanes x) {
    return x * x * x;
}

HWY_INLINE Lanes nernstMv(float outside, Lanes inside) {
    return all(-crn::thermalMv) * hn::Log(Floats(), inside * all(1 / outside));
}

/// Rush and Larsen's step, which is stable at any rate; the exponential is its cubic.
HWY_INLINE void relax(const Cells& cells, std::ptrdiff_t gate, Lanes steady, Lanes ratePerMs) {
    const Lanes x = all(cells.stepMs) * ratePerMs;
    const Lanes growth = x * (all(1) + x * (all(0.5F) + x * all(1.0F / 6)));
    cells.add(gate, (steady - cells[gate]) * growth / (all(1) + growth));
}

/// The gates of the reticulum open sharply where the calcium flux passes `threshold`.
HWY_INLINE Lanes fluxSwitch(Lanes flux, float threshold) {
    const Lanes x = hn::Clamp((all(threshold) - flux) * all(1 / 1.367e-3F), all(-20), all(20));
    return all(1) / (all(1) + hn::Exp(Floats(), x));
}

/// `trigger` is the part of the membrane's calcium current that sets off release.
HWY_INLINE void cycleCalcium(const Cells& cells, Lanes membraneCurrent, Lanes trigger) {
    constexpr float uptakeVolume = 1109.52F;
    constexpr float releaseVolume = 96.48F;
    constexpr float cytosolVolume = 13668;
    const Lanes inside = cells[crn::CalciumInside];
    const Lanes stored = cells[crn::CalciumUptake];
    const Lanes ready = cells[crn::CalciumRelease];
    const Lanes release = all(30) * cells[crn::ReleaseU] * cells[crn::ReleaseU] *
                          cells[crn::ReleaseV] * cells[crn::ReleaseW] * (ready - inside);
    const Lanes uptake = all(0.005F) * (inside / (inside + all(9.2e-4F)) - stored * all(1.0F / 15));
    const Lanes transfer = (stored - ready) * all(1.0F / 180);

    const Lanes flux = all(releaseVolume) * release - all(50 / 96.4867F) * trigger; // Fn / 1e-12
    const Lanes releasing = fluxSwitch(flux, 0.34175F);
    relax(cells, crn::ReleaseU, releasing, all(1.0F / 8));
    relax(cells, crn::ReleaseV, all(1) - fluxSwitch(flux, 0.06835F),
          all(1) / (all(1.91F) + all(2.09F) * releasing));
    relax(cells, crn::FCa, all(3.5e-4F) / (all(3.5e-4F) + inside), all(0.5F));

    const Lanes troponin = inside + all(5e-4F);
    const Lanes calmodulin = inside + all(2.38e-3F);
    const Lanes calsequestrin = ready + all(0.8F);
    cells.step(crn::CalciumInside, (all(-millimolarPerCurrent / 2) * membraneCurrent +
                                    all(releaseVolume / cytosolVolume) * release -
                                    all(uptakeVolume / cytosolVolume) * uptake) /
                                       (all(1) + all(0.07F * 5e-4F) / (troponin * troponin) +
                                        all(0.05F * 2.38e-3F) / (calmodulin * calmodulin)));
    cells.step(crn::CalciumUptake, uptake - all(releaseVolume / uptakeVolume) * transfer);
    cells.step(crn::CalciumRelease,
               (transfer - release) / (all(1) + all(10 * 0.8F) / (calsequestrin * calsequestrin)));
}

/// Refractoriness strengthens the calcium current and weakens the inward rectifier.
HWY_INLINE Lanes react(const TabulatedCourtemanche& model, Lanes u, const Cells& cells) {
    const Lanes v = all(100) * u + all(toMillivolts(0));
    const TableRows rows(model.table, v);

    const Lanes sodium = all(crn::sodiumAtRest) + cells[crn::SodiumGained];
    const Lanes calcium = cells[crn::CalciumInside];
    const Lanes potassium = all(crn::potassiumAtRest) + cells[crn::PotassiumGained];
    const Lanes sodiumCurrent =
        (all(7.8F) * cubed(cells[crn::M]) * cells[crn::H] * cells[crn::J] + all(6.74e-4F)) *
        (v - nernstMv(crn::sodiumOutside, sodium));
    const Lanes potassiumCurrent =
        (all(model.inwardRectifier) * rows[crn::InwardRectifier] / cells.refractoriness() +
         all(model.transientOutward * 0.1652F) * cubed(cells[crn::Oa]) * cells[crn::Oi] +
         all(model.ultraRapid) * rows[crn::UltraRapid] * cubed(cells[crn::Ua]) * cells[crn::Ui] +
         rows[crn::RapidRectifier] * cells[crn::Xr] +
         all(0.129F) * cells[crn::Xs] * cells[crn::Xs]) *
        (v - nernstMv(crn::potassiumOutside, potassium));
    const Lanes lType = all(model.calcium * 0.1238F) * cells.refractoriness() * cells[crn::D] *
                        cells[crn::F] * cells[crn::FCa] * (v - all(65));
    const Lanes calciumCurrent =
        lType + all(0.275F) * calcium / (calcium + all(5e-4F)) +
        all(1.13e-3F) * (v - all(0.5F) * nernstMv(crn::calciumOutside, calcium));
    const Lanes pump = rows[crn::Pump] / (all(1) + hn::Sqrt(cubed(all(10) / sodium)));
    const Lanes exchange =
        rows[crn::ExchangeOfSodium] * cubed(sodium) - rows[crn::ExchangeOfCalcium] * calcium;

    cycleCalcium(cells, calciumCurrent - all(2) * exchange,
                 all(0.5F) * lType - all(0.2F) * exchange);
    cells.step(crn::SodiumGained,
               all(-millimolarPerCurrent) * (sodiumCurrent + all(3) * (pump + exchange)));
    cells.step(crn::PotassiumGained,
               all(-millimolarPerCurrent) * (potassiumCurrent - all(2) * pump));
    for (std::ptrdiff_t gate = 0; gate < crn::voltageGateCount; ++gate)
        relax(cells, gate, rows[2 * gate], rows[2 * gate + 1]);
    return all(-0.01F) * (sodiumCurrent + potassiumCurrent + calciumCurrent + pump + exchange);
}

} // namespace atrialab::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
