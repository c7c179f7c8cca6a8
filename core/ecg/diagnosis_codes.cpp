#include "ecg/diagnosis_codes.h"

#include "io/text.h"
#include "io/text/text_stream.h"

namespace atrialab {
namespace {

/// In the order of `EcgClass`. The SCP statements are grouped as in PTB-XL's scp_statements.csv,
/// and each SNOMED code goes with the statement nearest in meaning.
constexpr std::array codesOfClasses{
    "norm",
    "mi imi asmi ilmi ami almi lmi iplmi ipmi pmi injas injal injin injla injil "
    "164865005 164867002",
    "sttc ndt nst dig lngqt isc iscal iscin iscil iscas iscla iscan aneur el "
    "55930002 428750005 164934002 59931005 111975006 164861001 413844008 425419005 425623009",
    "cd lafb lpfb irbbb crbbb ilbbb clbbb ivcd wpw 1avb 2avb 3avb "
    "6374002 733534002 164909002 251120003 713427006 59118001 713426002 445118002 445211001 "
    "698252002 82226007 270492004 195042002 54016002 426183003 27885002",
    "hyp lvh rvh sehyp lao lae rao rae "
    "164873001 89792004 67741000119109 446813000 446358003"};
constexpr const char* fibrillationCodes = "afib af 164889003";
constexpr const char* otherRhythmCodes =
    "sr sinus flutter sbrad stach sarrh svarr svtac psvt aflt pace 426783006 426177001 427084000 "
    "427393009 164890007 10370003 426761007";
constexpr std::string_view snomedSinusRhythm = "426783006";

/// In lower case, without the clauses that deny or doubt what they name.
std::string affirmedWordsOf(std::string_view text) {
    const std::set<std::string_view> doubts{"no",       "not",      "non",     "without",
                                            "rule",     "ruled",    "exclude", "excluded",
                                            "negative", "unlikely", "ro"};
    std::string affirmed;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find_first_of(",;|", start), text.size());
        std::string clause(text.substr(start, end - start));
        const bool questioned = holds(clause, "?") || holds(clause, "r/o") || holds(clause, "R/O");
        for (char& letter : clause)
            letter = letter > 0 && std::isalnum(letter) != 0
                         ? static_cast<char>(std::tolower(letter))
                         : ' ';
        if (!questioned && std::ranges::none_of(wordsOf(clause), [&](std::string_view word) {
                return doubts.contains(word);
            }))
            affirmed += clause + ' ';
    }
    return affirmed;
}

} // namespace

EcgLabels labelsIn(std::string_view text) {
    const std::string lowered = affirmedWordsOf(text);
    const std::vector<std::string_view> words = wordsOf(lowered);
    const auto holdsOneOf = [&](std::string_view codes) {
        const std::vector<std::string_view> each = wordsOf(codes);
        return std::ranges::find_first_of(words, each) != words.end();
    };
    EcgLabels labels;
    for (const EcgClass diagnosis : ecgClasses)
        if (holdsOneOf(codesOfClasses.at(static_cast<std::size_t>(diagnosis))) ||
            keyOf(text) == keyOf(inWords(diagnosis)))
            labels.classes.insert(diagnosis);
    for (std::size_t place = 0; const Statement& statement : knownStatements()) {
        const std::string_view code = statement.code;
        labels.statements[place++] =
            holdsOneOf(keyOf(code.substr(0, code.find('/')))) || holdsOneOf(statement.synonyms);
    }
    // The challenges have no code for a normal ECG but sinus rhythm alone.
    if (words == std::vector{snomedSinusRhythm})
        labels.classes.insert(EcgClass::Norm);
    if (holdsOneOf(fibrillationCodes) || holdsOneOf(otherRhythmCodes))
        labels.fibrillating = holdsOneOf(fibrillationCodes);
    return labels;
}

EcgLabels labelsInComments(std::string_view comments) {
    const std::set<std::string> keys{"dx", "class", "label", "diagnosis", "superclass"};
    for (std::size_t start = 0, end = 0; start < comments.size(); start = end + 1) {
        end = std::min(comments.find(';', start), comments.size());
        const std::string_view comment = comments.substr(start, end - start);
        if (const std::size_t mark = comment.find_first_of(":=");
            mark != std::string::npos && keys.contains(keyOf(comment.substr(0, mark))))
            return labelsIn(comment.substr(mark + 1));
    }
    return {};
}

} // namespace atrialab
