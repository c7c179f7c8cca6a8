#include "ui/workspaces/mapping/driver_details.h"

#include "io/study/driver_verdicts.h"
#include "io/study/review_store.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/driver_traces.h"

#include <QLabel>
#include <QThreadPool>
#include <QToolButton>
#include <QVBoxLayout>

namespace atrialab {

DriverDetails::DriverDetails(Session& session)
    : session_(session), place_(paragraphLabel("driverPlace", "")), traces_(new DriverTraces),
      others_(paragraphLabel("driverVerdicts", "quiet")) {
    traces_->setObjectName("driverTraces");
    QHBoxLayout* buttons = rowOf({});
    for (const auto& [decision, text] : {std::pair{Decision::Accepted, tr("Accept driver")},
                                         {Decision::Rejected, tr("Reject driver")}}) {
        QToolButton* button = toolButton(QString::fromStdString(nameOf(decision) + "Driver"), text,
                                         tr("Press it again to take it back"));
        button->setProperty("role", "key");
        button->setCheckable(true);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        decisions_.addButton(button, static_cast<int>(decision));
        buttons->addWidget(button);
    }
    decisions_.setExclusive(false);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addWidget(place_);
    column->addWidget(traces_);
    column->addLayout(buttons);
    column->addWidget(others_);

    connect(&decisions_, &QButtonGroup::idClicked, this, [this](int id) {
        decide(decisions_.button(id)->isChecked() ? static_cast<Decision>(id)
                                                  : Decision::Undecided);
    });
    connect(&session.book(), &ReviewBook::changed, this, &DriverDetails::describeVerdicts);
    connect(&reading_, &Background::failed, &session, &Session::failed);
}

void DriverDetails::setDriver(const std::optional<FoundDriver>& driver) {
    ++choice_;
    reviewName_.clear();
    hide();
    if (!driver)
        return;
    place_->setText(QString::fromStdString(
        fmt::format("Region: {}. At ({:.0f}) mm, radius {:.0f} mm.", driver->region,
                    fmt::join(driver->position, ", "), driver->radiusMm)));
    reading_.run(
        [found = *driver, sources = session_.viewModel()->sources(),
         study = session_.path().toStdString()] {
            const std::string name = reviewNameOf(found, *sources.map);
            return std::tuple(electrogramsAround(found, found.typicalS, sources), name,
                              readReview(study, name));
        },
        [this, choice = choice_](const auto& read) {
            if (choice != choice_)
                return;
            traces_->setElectrograms(std::get<0>(read));
            reviewName_ = std::get<1>(read);
            review_ = std::get<2>(read);
            describeVerdicts();
            show();
        });
}

void DriverDetails::decide(Decision decision) {
    const ReviewBook& book = session_.book();
    const ReviewEdit edit{
        {.verdicts = {{book.annotator().name, decision, "", book.viewModel()->mapFingerprint()}}}};
    try {
        const Path file = recordEdit(session_.path().toStdString(), reviewName_, edit);
        QThreadPool::globalInstance()->start([file] { syncEdit(file); });
        review_.apply(edit);
    } catch (const std::exception& failure) {
        emit session_.failed(tr("That change was not made. %1").arg(failure.what()));
    }
    describeVerdicts();
}

void DriverDetails::describeVerdicts() {
    const ReviewBook& book = session_.book();
    Decision own = Decision::Undecided;
    std::vector<Verdict> others;
    for (const Verdict& verdict : review_.verdicts) {
        if (verdict.author == book.annotator().name)
            own = verdict.decision;
        else if (verdict.decision != Decision::Undecided && !book.annotator().blindToOthers)
            others.push_back(verdict);
    }
    for (QAbstractButton* button : decisions_.buttons()) {
        button->setChecked(decisions_.id(button) == static_cast<int>(own));
        button->setEnabled(book.obstacle().isEmpty() && !reviewName_.empty());
    }
    others_->setText(
        (book.obstacle() + '\n' + QString::fromStdString(verdictsInWords(others))).trimmed());
    others_->setVisible(!others_->text().isEmpty());
}

} // namespace atrialab
