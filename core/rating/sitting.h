#pragma once

#include "rating/files/answers.h"
#include "rating/files/pack.h"

namespace atrialab::rating {

/// One rater's way through a pack. Every change is on disk before it shows here: one that cannot
/// be written throws, and has not happened.
class Sitting {
public:
    /// Resumes from `file` if that exists, at the first item that is not complete.
    Sitting(const Pack& pack, const Rater& rater, const Path& file);

    const Path& file() const { return file_; }
    int itemCount() const { return static_cast<int>(answers_.responses.size()); }
    int completeCount() const;

    /// In the rater's order; `itemCount` after the last.
    int position() const { return position_; }
    int firstIncomplete() const;
    bool isAtEnd() const { return position_ == itemCount(); }
    const Response& response() const { return answers_.responses.at(position_); }

    /// The question that a digit key answers, if there is one.
    std::optional<std::size_t> digitQuestion() const;

    /// Moves on to the next item when nothing more is to be asked of this one.
    void choose(std::size_t question, int option);
    void comment(const std::string& text);
    void goTo(int position);

    /// For the shown item; it is written with the next change.
    void addTime(double seconds);

private:
    void store(const Response& changed);
    std::optional<std::size_t> firstAsked(std::size_t from, bool onlyUnanswered) const;

    Questionnaire questionnaire_;
    Path file_;
    Answers answers_;
    int position_ = 0;
    std::size_t cursor_ = 0;
};

} // namespace atrialab::rating
