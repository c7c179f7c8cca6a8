#include "ui/workspaces/body_surface/body_case.h"

#include "bspm/pictures.h"
#include "io/hdf5/hdf5.h"
#include "io/study/study_file.h"

namespace atrialab {
namespace {

Span samplesOfWindow(const Recording& leads, const WindowVerdict& window) {
    return {leads.timeline.nearestSample(window.startS), leads.timeline.nearestSample(window.endS)};
}

void excludeDroppedLeads(Recording& leads, const Classification& classification) {
    for (std::size_t lead = 0; lead < leads.channels.size(); ++lead) {
        std::vector<Exclusion>& exclusions = leads.channels[lead].exclusions;
        exclusions.clear(); // They were about mapping.
        for (const WindowVerdict& window : classification.windows)
            if (window.faults[lead]) // Its kind is not shown here.
                exclusions.push_back({samplesOfWindow(leads, window), Fault::Flat});
    }
}

std::shared_ptr<const Colouring> potentialsOf(std::shared_ptr<const StudyOutline> study,
                                              const std::string& map) {
    return std::make_shared<const Colouring>(
        std::make_shared<const ViewModel>(MapSources(std::move(study), map)), Layer("potential"));
}

} // namespace

BodyCase::BodyCase(const Path& path, const LeadChoice& choice, const Path& modelPath)
    : name(path.filename()) {
    const Classifiers models(modelPath);
    caveat = models.caveat();
    componentCount = models.mechanism.componentCount;
    BodySurface body = readBodySurface(path, choice);
    try {
        classification = classifyRecording(body.leads, models);
        atrialTraces = paged(std::make_shared<const Recording>(classification.atrium.signal));
    } catch (const Error& error) {
        refusal = error.what();
    }
    notes = classification.notes();
    if (classification.hasAtrialWaves())
        notes.insert(notes.begin(), classification.atrium.inWords());
    std::ranges::move(body.warnings, std::back_inserter(notes));
    excludeDroppedLeads(body.leads, classification);

    if (body.skin && std::filesystem::is_regular_file(path) && isHdf5(path)) {
        notes.insert(notes.begin(),
                     fmt::format("Simulated as {}.", body.skin->provenance["rhythm"]));
        atrium = potentialsOf(openStudy(path), "truth");
        regional = regionalElectrogramsOf(readStudy(path));
        const std::string& truth = body.skin->provenance["rhythm"];
        isMisclassified = refusal.empty() &&
                          std::ranges::count(namesOf(RhythmClass{}), truth) > 0 &&
                          truth != nameOf(classification.overall.rhythm);
        if (isMisclassified)
            notes.front() +=
                " The answer differs; the regional electrograms show what the wall did.";
    }
    if (!body.skin)
        body.skin = interpolateSkin(body.leads, body.meshes);
    for (Channel& channel : body.leads.channels)
        channel.onWall = channel.electrode;

    const auto study = std::make_shared<Study>();
    study->recordings.push_back(std::move(body.leads));
    if (body.skin)
        study->maps.push_back(std::move(*body.skin));
    const auto outline = outlineOf(study);
    leads = {study, study->recordings.data()};
    traces = outline->recordings.front();
    if (!study->maps.empty())
        torso = potentialsOf(outline, "skin");
    if (torso && refusal.empty() && classification.hasAtrialWaves())
        for (Field& field : atrialFieldsOn(torso->field()->mesh, *leads, classification.atrium))
            torsoMeasures.push_back(
                std::make_shared<const Colouring>(torso->viewModel(), std::move(field)));
}

Span BodyCase::windowAt(double timeS) const {
    const std::vector<WindowVerdict>& windows = classification.windows;
    if (windows.empty())
        return {0, leads->sampleCount()};
    const auto around = std::ranges::upper_bound(windows, timeS, {}, &WindowVerdict::endS);
    return samplesOfWindow(*leads, around != windows.end() ? *around : windows.back());
}

} // namespace atrialab
