#pragma once

#include "cli/commands.h"
#include "mapping/layers/map_sources.h"

namespace atrialab {

void addPhaseCommand(CLI::App& program, Console& console);
void addDriversCommand(CLI::App& program, Console& console);
void addDeriveCommand(CLI::App& program, Console& console);
void addAnnotationsCommand(CLI::App& program, Console& console);
void addAgreementCommand(CLI::App& program, Console& console);
void addVerdictCommand(CLI::App& program, Console& console);
void addPhenotypesCommand(CLI::App& program, Console& console);
void addPlotCommand(CLI::App& program, Console& console);
void addDrawingCommands(CLI::App& program, Console& console);
void addRegionsCommand(CLI::App& program, Console& console);
void addMeasureCommand(CLI::App& program, Console& console);
void addPointsCommand(CLI::App& program, Console& console);
void addCompareCommand(CLI::App& program, Console& console);
void addAnnotatorsCommand(CLI::App& program, Console& console);

struct Review;
/// Of authors whose names differ only in case.
std::vector<std::string> namesakeWarnings(const Review& review);

/// The arguments `STUDY [--map NAME] [--recording NAME]`.
struct MapChoice {
    Path study;
    std::string name;
    std::string recording;

    void addTo(CLI::App& command);

    /// Refuses a study without that map, unless the recording alone will do.
    MapSources open(bool needsMap = true) const;
    /// Needs no map, but refuses a study without anatomy.
    MapSources openWall() const;
    std::shared_ptr<const PagedRecording> openRecording() const;
};

struct CaseColumns;
struct PatientGroup;

/// Each patient's cell in the column of that heading, or its rhythm.
std::vector<std::string> groupsBy(const std::string& heading, const PatientGroup& group,
                                  const CaseColumns& columns);

} // namespace atrialab
