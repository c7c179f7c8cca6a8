#include "ecg/statements.h"

#include "io/text.h"

namespace atrialab {
namespace {

constexpr std::array<Statement, statementCount> statementTable{{
    {"AFIB", "Atrial fibrillation", "164889003"},
    {"AFLT", "Atrial flutter", "164890007 flutter"},
    {"PVC", "Premature ventricular beats", "427172004 17338001 164884008"},
    {"PAC", "Premature atrial beats", "284470004 63593006"},
    {"PACE", "Pacemaker", "10370003 251268003 251266004"},
    {"BIGU", "Bigeminy", "11157007"},
    {"SARRH", "Sinus arrhythmia", "427393009"},
    {"STACH", "Sinus tachycardia", "427084000"},
    {"SBRAD", "Sinus bradycardia", "426177001"},
    {"SVARR", "Supraventricular arrhythmia"},
    {"SVTAC", "Supraventricular tachycardia", "426761007 psvt"},
    {"CLBBB", "Left bundle branch block", "733534002 164909002"},
    {"CRBBB", "Right bundle branch block", "713427006 59118001"},
    {"ILBBB", "Incomplete left bundle branch block", "251120003"},
    {"IRBBB", "Incomplete right bundle branch block", "713426002"},
    {"1AVB", "First-degree AV block", "270492004"},
    {"LPR", "Prolonged PR interval", "164947007"},
    {"LAFB", "Left anterior fascicular block", "445118002"},
    {"LPFB", "Left posterior fascicular block", "445211001"},
    {"IVCD", "Intraventricular conduction disturbance", "698252002"},
    {"WPW", "Wolff-Parkinson-White pattern", "74390002"},
    {"IMI", "Inferior infarction"},
    {"ASMI", "Anteroseptal infarction"},
    {"ILMI", "Inferolateral infarction"},
    {"ALMI", "Anterolateral infarction"},
    {"AMI", "Anterior infarction", "54329005"},
    {"LMI", "Lateral infarction"},
    {"INJAS", "Anteroseptal subendocardial injury"},
    {"INJAL", "Anterolateral subendocardial injury"},
    {"LVH", "Left ventricular hypertrophy", "164873001"},
    {"RVH", "Right ventricular hypertrophy", "89792004"},
    {"LAO/LAE", "Left atrial enlargement", "67741000119109"},
    {"VCLVH", "Voltage criteria for left hypertrophy"},
    {"NDT", "Non-diagnostic T abnormality", "164934002"},
    {"NST_", "Non-specific ST change", "428750005"},
    {"ISC_", "Non-specific ischaemia", "164861001"},
    {"ISCAL", "Anterolateral ischaemia"},
    {"ISCIN", "Inferior ischaemia", "425419005"},
    {"ISCIL", "Inferolateral ischaemia"},
    {"ISCAS", "Anteroseptal ischaemia"},
    {"DIG", "Digitalis effect"},
    {"LNGQT", "Long QT interval", "111975006"},
    {"STD_", "ST depression", "429622005"},
    {"LOWT", "Low T waves"},
    {"INVT", "Inverted T waves", "59931005"},
    {"QWAVE", "Q waves", "164917005"},
    {"LVOLT", "Low QRS voltage", "251146004"},
    {"ABQRS", "Abnormal QRS", "164951009"},
}};

/// No statement on the left goes with one on the right.
constexpr std::array<std::array<const char*, 2>, 6> contradictions{{
    {"AFIB AFLT", "PAC 1AVB LPR SARRH STACH SBRAD LAO/LAE"},
    {"AFIB", "AFLT"},
    {"STACH SVTAC", "SBRAD"},
    {"CLBBB", "CRBBB IRBBB ILBBB LAFB LPFB"},
    {"CRBBB", "IRBBB"},
    {"LAFB", "LPFB"},
}};

} // namespace

std::span<const Statement, statementCount> knownStatements() {
    return statementTable;
}

Statements statementsNamed(std::string_view codes) {
    static const auto places = [] {
        std::map<std::string, std::size_t> byKey;
        for (std::size_t place = 0; place < statementCount; ++place)
            byKey[keyOf(statementTable.at(place).code)] = place;
        return byKey;
    }();
    Statements named;
    for (const std::string_view code : wordsOf(codes)) {
        const auto found = places.find(keyOf(code));
        if (found == places.end())
            throw Error("'{}' is not one of the statements: {}", code,
                        fmt::join(codesOf(Statements().set()), ", "));
        named.set(found->second);
    }
    return named;
}

std::vector<std::string> codesOf(const Statements& statements) {
    std::vector<std::string> codes;
    for (std::size_t place = 0; place < statementCount; ++place)
        if (statements[place])
            codes.emplace_back(statementTable.at(place).code);
    return codes;
}

Statements rhythmStatements() {
    return statementsNamed("AFIB AFLT PVC PAC PACE BIGU SARRH STACH SBRAD SVARR SVTAC");
}

Statements ruledOutBy(const Statements& statements) {
    Statements ruledOut;
    for (const auto& [some, others] : contradictions) {
        if (statesAnyOf(statements, some))
            ruledOut |= statementsNamed(others);
        if (statesAnyOf(statements, others))
            ruledOut |= statementsNamed(some);
    }
    return ruledOut;
}

} // namespace atrialab
