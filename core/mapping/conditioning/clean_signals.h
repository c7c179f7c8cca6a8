#pragma once

#include "study/recording.h"

namespace atrialab {

bool isElectrogram(const Channel& channel);

/// The stretches between gaps, cut again wherever the electrode jumps to a new site.
std::vector<Span> spansAtOneSite(const Signal& signal, const ElectrodePath& path,
                                 const Timeline& timeline);

/// Each channel's usable samples; electrograms and surface leads without drift and mains.
std::vector<Signal> conditionedChannels(const Recording& recording);

/// Takes the ventricles out of the electrograms, and returns the rate of the beats if only the
/// electrograms themselves showed them.
double removeVentricles(const Recording& recording, std::vector<Signal>& signals);

} // namespace atrialab
