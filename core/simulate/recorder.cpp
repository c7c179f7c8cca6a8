#include "simulate/recorder.h"

namespace atrialab {

Recorder::Recorder(const Mesh& mesh, Stiffness sources, const CatheterMotion& motion, Plan plan)
    : mesh_(mesh), motion_(motion),
      plan_(std::move(plan)), recording_{"Virtual catheter", Origin::Synthetic, plan_.timeline,
                                         mesh.name} {
    sources_.swap(sources);
    for (const Site& site : plan_.stops.sites.front())
        recording_.channels.push_back({site.name, "mV", plan_.type, Signal(plan_.sampleCount)});
}

Span Recorder::nextSamples() const {
    const Index stopEnd = (recorded_ / plan_.dwellSamples + 1) * plan_.dwellSamples;
    return {recorded_,
            std::min({recorded_ + plan_.timeline.samplesIn(0.1), stopEnd, plan_.sampleCount})};
}

std::unique_ptr<LeadField> Recorder::leadsAt(Index stop, Index sample) {
    const double timeS = plan_.timeline.timeS(sample);
    const std::vector<Site> sites = motion_.displaced(plan_.stops.sites[stop], timeS);
    if (sample / plan_.dwellSamples == stop)
        for (std::size_t site = 0; site < sites.size(); ++site)
            recording_.channels[site].electrode.append(timeS, sites[site].position);
    return std::make_unique<LeadField>(mesh_, sources_, sites, plan_.type, plan_.standOffMm);
}

void Recorder::record(const Frames& potentials) {
    const Span samples{recorded_, recorded_ + potentials.rows()};
    const Index stop = samples.first / plan_.dwellSamples;
    if (samples.first % plan_.dwellSamples == 0)
        leads_ = leadsAt(stop, samples.first);
    Frames signals = leads_->record(potentials);
    if (!motion_.isStill()) {
        leads_ = leadsAt(stop, samples.end);
        const Signal fade = Signal::LinSpaced(samples.size() + 1, 0, 1).head(samples.size());
        signals += fade.asDiagonal() * (leads_->record(potentials) - signals);
    }
    for (Index site = 0; site < signals.cols(); ++site)
        recording_.channels[site].samples.segment(samples.first, samples.size()) =
            signals.col(site);
    recorded_ = samples.end;
}

Recording Recorder::finish() && {
    for (Channel& channel : recording_.channels)
        if (const auto& path = channel.electrode.positions();
            std::ranges::count(path, path.front()) == std::ssize(path))
            channel.electrode = ElectrodePath(path.front());
    return std::move(recording_);
}

} // namespace atrialab
