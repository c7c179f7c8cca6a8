"""TSFEL's and prdc's values for the inputs of tests/core/ecg_methods_test.cpp.

Usage: packaging/benchmark.sh ecg_references > tests/fixtures/ecg-references.txt
"""

import contextlib
import io

import numpy as np
from prdc import compute_prdc
from tsfel.feature_extraction import features

RATE_HZ = 100
WITHOUT_RATE = """calc_max calc_min pk_pk_distance calc_median interq_range hist_mode
mean_abs_deviation median_abs_deviation skewness kurtosis autocorr mean_abs_diff mean_diff
median_abs_diff median_diff positive_turning negative_turning neighbourhood_peaks distance slope
zero_cross"""
WITH_RATE = """auc calc_centroid fundamental_frequency human_range_energy spectral_roll_on
median_frequency spectral_roll_off spectral_centroid spectral_spread spectral_skewness
spectral_kurtosis spectral_slope spectral_decrease spectral_distance spectral_entropy
spectral_variation spectral_positive_turning max_power_spectrum power_bandwidth"""


def lead_features(lead: np.ndarray) -> dict[str, float]:
    low, high = features.ecdf_percentile(lead)
    return (
        {name: getattr(features, name)(lead) for name in WITHOUT_RATE.split()}
        | {name: getattr(features, name)(lead, RATE_HZ) for name in WITH_RATE.split()}
        | {"ecdf_percentile_20": low, "ecdf_percentile_80": high}
    )


def manifold_scores(real: np.ndarray, synthetic: np.ndarray) -> dict[str, float]:
    with contextlib.redirect_stdout(io.StringIO()):
        return compute_prdc(real, synthetic, 5)


def scattered(first: int, count: int) -> np.ndarray:
    number = np.arange(first, first + count)
    return (number * number * 7919 + number * 104729) % 10007 / 10007


def main() -> None:
    time = np.arange(1000)
    from_peak = (time - 20 + 83.3 / 2) % 83.3 - 83.3 / 2
    lead = np.exp(-((from_peak / 2) ** 2)) + 0.2 * np.sin(time / 9) + 0.1 * scattered(0, 1000)
    values = lead_features(lead.astype(np.float32).astype(float)) | manifold_scores(
        scattered(0, 1200).reshape(-1, 6), 1.3 * scattered(2000, 900).reshape(-1, 6)
    )
    for name, value in values.items():
        print(f"{name} {value:.12g}")


if __name__ == "__main__":
    main()
