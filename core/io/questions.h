#pragma once

#include "io/read_options.h"

namespace atrialab {

/// Something that the files leave unsaid, and the flag that answers it.
struct Question {
    std::string flag;
    std::string text;
    bool required = false;            ///< Otherwise the suggestion holds unless it is answered.
    std::vector<std::string> choices; ///< Empty if the answer is typed.
    std::string suggestion;

    /// "TEXT Give FLAG", with its choices.
    std::string inWords() const;
};

/// Between an array's name and a number, in the names of the records that it holds.
inline constexpr const char* recordNumberMark = " record ";

/// Which of a MATLAB or NumPy file's arrays is meant, the rate and the unit, as far as the
/// recordings as they were read do not tell.
std::vector<Question> questionsAbout(const std::vector<Recording>& recordings,
                                     bool areArraysOfOneFile);

/// Refuses to go on while a required question is open.
void requireAnswers(const std::vector<Question>& questions);

} // namespace atrialab
