#pragma once

#include <map>
#include <string>

namespace atrialab {

/// What an evaluation found, for people and for programs.
struct Scores {
    std::string inWords;
    std::map<std::string, double> figures;
};

} // namespace atrialab
