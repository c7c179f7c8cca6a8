#include "rating/results/statistics.h"

namespace atrialab::rating {
namespace {

constexpr double normalQuantile = 1.959963984540054; // Of 97.5%.
constexpr double roundingError = 1e-9;

double logChoose(int total, int count) {
    return std::lgamma(total + 1) - std::lgamma(count + 1) - std::lgamma(total - count + 1);
}

/// The probability of the outcomes from `least` to `most` that are no likelier than `observed`.
double exactTest(int least, int most, int observed, const std::function<double(int)>& logChance) {
    double sum = 0;
    for (int outcome = least; outcome <= most; ++outcome)
        if (logChance(outcome) <= logChance(observed) + roundingError)
            sum += std::exp(logChance(outcome));
    return std::min(sum, 1.0);
}

} // namespace

Estimate proportion(int count, int total) {
    if (total == 0)
        return {};
    const double share = static_cast<double>(count) / total;
    const double pull = normalQuantile * normalQuantile / total;
    const double centre = (share + pull / 2) / (1 + pull);
    const double reach = std::sqrt(pull * (share * (1 - share) + pull / 4)) / (1 + pull);
    return {share, count == 0 ? 0 : centre - reach, count == total ? 1 : centre + reach};
}

double binomialTest(int count, int total) {
    if (total == 0)
        return undefined;
    return exactTest(0, total, count, [&](int outcome) {
        return logChoose(total, outcome) - total * std::numbers::ln2;
    });
}

double fisherTest(const Eigen::Matrix2i& table) {
    const int top = table.row(0).sum();
    const int bottom = table.row(1).sum();
    const int left = table.col(0).sum();
    if (top + bottom == 0)
        return undefined;
    return exactTest(std::max(0, left - bottom), std::min(top, left), table(0, 0), [&](int corner) {
        return logChoose(top, corner) + logChoose(bottom, left - corner) -
               logChoose(top + bottom, left);
    });
}

Estimate cohenKappa(const Eigen::MatrixXi& table) {
    const double total = table.sum();
    const Eigen::MatrixXd shares = table.cast<double>() / total;
    const Eigen::VectorXd rows = shares.rowwise().sum();
    const Eigen::VectorXd columns = shares.colwise().sum();
    const double chance = rows.dot(columns);
    if (!(chance < 1 - roundingError))
        return {};
    const double beyondChance = shares.trace() - chance;
    const double kappa = std::abs(beyondChance) < roundingError ? 0 : beyondChance / (1 - chance);
    double spread = -std::pow(kappa - chance * (1 - kappa), 2);
    for (Index row = 0; row < shares.rows(); ++row)
        for (Index column = 0; column < shares.cols(); ++column)
            spread +=
                shares(row, column) *
                std::pow((row == column ? 1 : 0) - (columns[row] + rows[column]) * (1 - kappa), 2);
    if (spread < roundingError)
        return {kappa};
    const double reach = normalQuantile * std::sqrt(spread / total) / (1 - chance);
    return {kappa, std::max(-1.0, kappa - reach), std::min(1.0, kappa + reach)};
}

double fleissKappa(const Eigen::MatrixXi& votes) {
    const double raters = votes.rows() == 0 ? 0 : votes.row(0).sum();
    if (raters < 2)
        return undefined;
    const Eigen::MatrixXd counts = votes.cast<double>();
    const double total = counts.sum();
    const double agreement = (counts.squaredNorm() - total) / (total * (raters - 1));
    const double chance = (counts.colwise().sum() / total).squaredNorm();
    return chance < 1 - roundingError ? (agreement - chance) / (1 - chance) : undefined;
}

} // namespace atrialab::rating
