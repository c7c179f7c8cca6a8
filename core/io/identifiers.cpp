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
        patient, [](char letter) { return letter == '_' || letter == ','; }, ' ');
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
