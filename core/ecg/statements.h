#pragma once

#include <bitset>
#include <span>
#include <string>
#include <vector>

// The SCP-ECG statements that the generator can be asked for.

namespace atrialab {

struct Statement {
    const char* code;
    const char* words;
    const char* synonyms = ""; ///< In lower case; mostly the PhysioNet challenges' SNOMED codes.
};

inline constexpr std::size_t statementCount = 48;

/// Trained generators know a statement by its place here, so the order is fixed.
std::span<const Statement, statementCount> knownStatements();

using Statements = std::bitset<statementCount>;

/// From codes in any case, with spaces between them. Refuses one that is unknown.
Statements statementsNamed(std::string_view codes);

std::vector<std::string> codesOf(const Statements& statements);

inline bool statesAnyOf(const Statements& statements, std::string_view codes) {
    return (statements & statementsNamed(codes)).any();
}

/// Those that say when beats come, and of what kind.
Statements rhythmStatements();

/// Those that no ECG can show together with any of these.
Statements ruledOutBy(const Statements& statements);

} // namespace atrialab
