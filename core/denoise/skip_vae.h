#pragma once

#include "denoise/window.h"

#include <string>

namespace atrialab {

inline constexpr const char* skipVaeName = "map-skip-vae-2";
inline constexpr Index latentCount = 32;
inline constexpr float usualSpread = 0.02F;

/// A VAE that sees a window at steps of 4, 16 and 64 ms, with a skip connection at each.
///
/// It is written once for two kinds of matrix: LibTorch's, to train and to run in bulk, and
/// Eigen's, for the window, which cannot link LibTorch. Rows are the steps of one window after
/// another, and columns are channels. `Algebra` has the weights and these operations:
///
///     linear(name, x, width, gain)   x times a matrix, plus a bias; `gain` scales its first values
///     biased(name, x)                x plus a bias
///     regrouped(x, width)            the same numbers in rows of another width
///     withNeighbours(x, steps)       each row between the one before and the one after it
///     sampled(mean, logVariance)     the latent values
///     columns(x, first, count), relu(x), sigmoid(x), product(x, y)
template <typename Algebra>
class SkipVae {
public:
    using Matrix = typename Algebra::Matrix;

    struct Output {
        Matrix clean;   ///< [window, sample]
        Matrix decoded; ///< For `logSpread`.
    };

    explicit SkipVae(Algebra& algebra) : on_(algebra) {}

    /// From stacked patches.
    Output operator()(const Matrix& patches) const {
        const Matrix input =
            on_.linear("input", on_.withNeighbours(patches, fine.steps), fine.width, 2);
        const Matrix detail = block("fine.encode", input, fine);
        const Matrix placed = on_.biased(
            "position", on_.regrouped(down("middle.down", detail, fine, middle), middle.size()));
        const Matrix shape = block("middle.encode", on_.regrouped(placed, middle.width), middle);
        const Matrix course =
            block("coarse.encode", down("coarse.down", shape, middle, coarse), coarse);

        Matrix decoded = block("coarse.decode", course + throughLatent(course), coarse);
        decoded = block("middle.decode", shape + up("middle.up", decoded, middle), middle);
        decoded = block("middle.refine", decoded, middle);
        const Matrix finest = block("fine.decode", detail + up("fine.up", decoded, fine), fine);
        return {on_.columns(on_.regrouped(cleaned(patches, finest), PreparedWindow::paddedMs), 0,
                            windowMs),
                decoded};
    }

    /// [window, step]: the logarithm of the spread, in units of `usualSpread`. The first
    /// architecture lacks these weights.
    Matrix logSpread(const Output& output) const {
        const Matrix hidden = on_.relu(on_.linear("doubt.in", output.decoded, middle.width, 1));
        return on_.regrouped(on_.linear("doubt.out", hidden, 1, faint), middle.steps);
    }

private:
    struct Level {
        Index steps;
        Index width;
        Index hiddenWidth;

        constexpr Index size() const { return steps * width; }
    };
    static constexpr Index stride = 4;
    static constexpr Level fine{96, 32, 48};
    static constexpr Level middle{24, 64, 96};
    static constexpr Level coarse{6, 96, 128};
    static constexpr double faint = 0.2;

    Matrix block(const std::string& name, const Matrix& input, Level level) const {
        const Matrix hidden = on_.relu(on_.linear(
            name + ".in", on_.withNeighbours(input, level.steps), level.hiddenWidth, 1.4));
        return input + on_.linear(name + ".out", hidden, level.width, faint);
    }

    Matrix down(const std::string& name, const Matrix& input, Level from, Level to) const {
        return on_.linear(name, on_.regrouped(input, stride * from.width), to.width, 1);
    }

    Matrix up(const std::string& name, const Matrix& input, Level to) const {
        return on_.regrouped(on_.linear(name, input, stride * to.width, 2 * faint), to.width);
    }

    Matrix throughLatent(const Matrix& course) const {
        const Matrix whole = on_.regrouped(course, coarse.size());
        const Matrix latent = on_.sampled(on_.linear("latent.mean", whole, latentCount, 1),
                                          on_.linear("latent.spread", whole, latentCount, faint));
        const Matrix hidden = on_.relu(on_.linear("latent.in", latent, coarse.width, 1));
        return on_.regrouped(on_.linear("latent.out", hidden, coarse.size(), faint), coarse.width);
    }

    /// The network says how much of each band to take away at each sample, and adds a correction.
    /// So leaving a sharp feature exactly as it was is the easiest thing for it to do.
    Matrix cleaned(const Matrix& patches, const Matrix& decoded) const {
        constexpr Index patch = PreparedWindow::patchMs;
        constexpr Index bandsWidth = PreparedWindow::bandCount * patch;
        const Matrix removed =
            on_.product(on_.sigmoid(on_.linear("gates", decoded, bandsWidth, 1)),
                        on_.columns(patches, PreparedWindow::Spikes * patch, bandsWidth));
        Matrix result = on_.columns(patches, PreparedWindow::Dehummed * patch, patch) +
                        on_.linear("correction", decoded, patch, faint) * 0.1F;
        for (Index first = 0; first < bandsWidth; first += patch)
            result = result - on_.columns(removed, first, patch);
        return result;
    }

    Algebra& on_;
};

} // namespace atrialab
