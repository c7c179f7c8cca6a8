#include "io/identifiers.h"

#include "io/text.h"

namespace atrialab {
namespace {

/// EDF+ has "CODE SEX BIRTHDATE NAME", with X for what is unknown.
void maskPatient(std::vector<Event>& events, std::string patient) {
    const auto lowered = [](std::string text) {
        for (char& letter : text)
            letter =
                letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
        return text;
    };
    const auto inWord = [](char letter) { return letter > 0 && std::isalnum(letter) != 0; };
    patient = lowered(patient);
    std::ranges::replace_if(
        patient,
        [](char letter) {
            return std::string_view("_,^=;").find(letter) != std::string_view::npos;
        },
        ' ');
    // Each part of a double name is a name too, but no part of a date or a code is one.
    std::string parts;
    for (const std::string_view word : wordsOf(patient))
        if (word.find_first_of("0123456789") == std::string_view::npos)
            for (const char letter : fmt::format("{} ", word))
                parts += letter > 0 && !inWord(letter) ? ' ' : letter;
    patient += ' ' + parts;
    for (const std::string_view word : wordsOf(patient)) {
        for (Event& event : events) {
            const std::string text = lowered(event.text) + " ";
            for (std::size_t at = 0;
                 word.size() > 2 && (at = text.find(word, at)) != std::string::npos; ++at)
                if ((at == 0 || !inWord(text[at - 1])) && !inWord(text[at + word.size()]))
                    event.text.replace(at, word.size(), word.size(), '*');
        }
    }
}

} // namespace

void withholdIdentifiers(Study& study) {
    for (Recording& recording : study.recordings) {
        Provenance& provenance = recording.provenance;
        if (provenance.contains(patientKey) && provenance["format"] == "edf")
            maskPatient(recording.events, provenance[patientKey]);
    }
    for (const char* key : {patientKey, sourceKey}) {
        for (Recording& recording : study.recordings)
            recording.provenance.erase(key);
        for (SurfaceMap& map : study.maps)
            map.provenance.erase(key);
    }
}

} // namespace atrialab
