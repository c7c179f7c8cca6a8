#pragma once

#include <functional>
#include <string>
#include <utility>

namespace atrialab {

/// Where long work says how far it is. The default one tells nobody.
class Progress {
public:
    using Listener = std::function<void(double fraction, const std::string& stage)>;

    Progress() = default;
    explicit Progress(Listener listener) : listener_(std::move(listener)) {}

    void operator()(double fraction, const std::string& stage) const {
        if (listener_)
            listener_(fraction, stage);
    }

    /// For a step that takes up [from, to] of this work.
    Progress part(double from, double to) const {
        return Progress([whole = *this, from, to](double fraction, const std::string& stage) {
            whole(from + fraction * (to - from), stage);
        });
    }

private:
    Listener listener_;
};

} // namespace atrialab
