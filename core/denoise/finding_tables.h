#pragma once

#include "denoise/findings.h"
#include "io/files.h"

namespace atrialab {

/// The tables that go with denoised signals: OUT.beats.csv and OUT.marks.csv.
Path beatTableBeside(const Path& output);
Path markTableBeside(const Path& output);

/// Blank unless the value is finite.
std::string cellOrBlank(double value, int digits = 4);

/// `madeBy` names the program and the model.
void writeFindings(const Path& output, const Recording& recording, const Findings& findings,
                   const std::string& madeBy);

/// Reads back what `writeFindings` wrote. A beat's times in ms then count from its upstroke.
Findings readFindings(const Path& output, const Recording& recording);

} // namespace atrialab
