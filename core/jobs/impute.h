#pragma once

#include "learn/fibmap/fibmap.h"
#include "study/study_outline.h"

namespace atrialab {

struct ImputeSettings : MapSettings {
    std::string recording; ///< By default the first, or else the map `measured`.
    Path model;            ///< By default the shipped weights for the recording's kind of signal.
    std::string device = "cpu";
    std::optional<double> framesFromS; ///< Where the minute of a whole procedure's frames begins.
    bool allFrames = false;            ///< Also of a whole procedure.
    bool graph = true; ///< False cuts every edge of FibMap for potentials, to measure their worth.
};

/// Blanks the named channels. Refuses a name that the recording lacks.
void leaveOutChannels(Recording& recording, const std::vector<std::string>& names);

/// Whether most of its channels are electrograms, sampled fast enough to resolve a deflection.
bool isReadableByEncoder(const Recording& recording);

/// The stretch of a recording that is to be mapped, without its artefacts, and its chamber's graph.
struct MappingCase {
    /// Reads only what the settings ask for.
    MappingCase(const StudyOutline& study, const ImputeSettings& settings);

    Recording recording;                     ///< Channels that were left out are there, and blank.
    SignalType type = SignalType::Potential; ///< Of most of the channels that are mapped.
    Mesh graph;
    bool doubtfulPositions = false;
    std::vector<std::string> warnings;
};

/// A case's activation waveforms on its graph.
ReconstructionInput observeWaveforms(const MappingCase& mapped,
                                     const ActivationWaveforms& waveforms);

/// Fits the method to the waveforms and reconstructs them.
SurfaceMap imputeInput(const ReconstructionInput& input, const ImputeSettings& settings,
                       const Doubts& doubts = {}, const Progress& progress = {});

struct Imputation {
    SurfaceMap map;                    ///< Named after the method.
    std::vector<std::string> warnings; ///< Also in the map's self-check.
};

/// The map with a frame for all of the time that was asked for.
Imputation imputeAllFrames(const StudyOutline& study, const ImputeSettings& settings,
                           const Progress& progress);

/// The whole chamber's map from one of the study's recordings. That of a whole procedure has the
/// frames of one minute.
Imputation imputeStudy(const StudyOutline& study, const ImputeSettings& settings,
                       const Progress& progress = {});

} // namespace atrialab
