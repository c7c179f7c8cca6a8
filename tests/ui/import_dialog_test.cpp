#include "cli/program.h"
#include "io/study/study_file.h"
#include "support/signal_files.h"
#include "ui/common/import/import_dialog.h"

#include <QSignalSpy>
#include <QtWidgets>

namespace atrialab {

class ImportDialogTest : public QObject {
    Q_OBJECT

    static bool settles(const ImportDialog& dialog) {
        return QTest::qWaitFor([&] { return dialog.findChild<QProgressBar*>()->isHidden(); },
                               60'000);
    }

    static QStringList questionsOf(const ImportDialog& dialog) {
        QStringList flags;
        for (const QWidget* field : dialog.findChildren<QWidget*>(QRegularExpression("^--")))
            flags << field->objectName();
        flags.sort();
        return flags;
    }

    static QPushButton* importButton(const ImportDialog& dialog) {
        return dialog.findChild<QPushButton*>("import");
    }

    /// Imports as the window would.
    static Study confirm(const ImportDialog& dialog, const Scratch& scratch) {
        const QSignalSpy confirmed(&dialog, &ImportDialog::confirmed);
        QTest::mouseClick(importButton(dialog), Qt::LeftButton);
        if (!confirmed.empty())
            runCli(scratch, "import -o case.h5",
                   confirmed[0][1].toStringList() + confirmed[0][0].toStringList());
        return readStudy(scratch.path("case.h5"));
    }

private slots:
    void anExportIsAskedOnlyForItsChamber() {
        const Scratch scratch;
        ImportDialog dialog({writeEnsiteExport(scratch).c_str()});
        dialog.show();
        QVERIFY(!importButton(dialog)->isEnabled());
        QVERIFY(settles(dialog));
        QCOMPARE(questionsOf(dialog), QStringList{"--chamber"});
        QCOMPARE(dialog.findChild<QTreeWidget*>()->topLevelItem(0)->text(3),
                 "43 channels, 3.0 s at 1000 Hz");

        auto* chamber = dialog.findChild<QComboBox*>("--chamber");
        QCOMPARE(chamber->currentText(), "Left");
        chamber->setCurrentText("Right");
        QVERIFY(settles(dialog));
        VERIFY_CONTAINS(dialog.findChild<QLabel*>("problem")->text(), "no electrode comes within");
        QVERIFY(!importButton(dialog)->isEnabled());
        chamber->setCurrentText("Left");
        QVERIFY(settles(dialog));
        QCOMPARE(confirm(dialog, scratch).recordings.at(0).chamber, "Left");
    }

    void anArrayNeedsItsVariableAndRate() {
        const Scratch scratch;
        scratch.write("arrays.mat",
                      matlabFile(matlabMatrix("first", Eigen::MatrixXd::Zero(300, 2)) +
                                 matlabMatrix("second", Eigen::MatrixXd::Ones(200, 3))));
        ImportDialog dialog({scratch.qPath("arrays.mat")});
        dialog.show();
        QVERIFY(settles(dialog));
        QCOMPARE(questionsOf(dialog), (QStringList{"--rate", "--unit", "--variable"}));
        dialog.findChild<QComboBox*>("--variable")->setCurrentText("second");
        QVERIFY(settles(dialog));
        QVERIFY(!importButton(dialog)->isEnabled());
        QTest::keyClicks(dialog.findChild<QLineEdit*>("--rate"), "977,5");
        QVERIFY(settles(dialog));

        const Recording recording = confirm(dialog, scratch).recordings.at(0);
        QCOMPARE(recording.timeline.rateHz, 977.5);
        QCOMPARE(std::ssize(recording.channels), 3);
        QVERIFY(!recording.provenance.contains("source"));
    }

    void addingAMeshBringsTheQuestionOfWhatTheSignalsHold() {
        const Scratch scratch;
        writePlainCase(scratch, sphere(3), rotorPair, 1, 10);
        ImportDialog dialog({scratch.qPath("signals.csv")});
        dialog.show();
        QVERIFY(settles(dialog));
        QCOMPARE(questionsOf(dialog), QStringList{"--unit"});
        dialog.addPaths({scratch.qPath("mesh.obj"), scratch.qPath("electrodes.csv")});
        QVERIFY(settles(dialog));
        dialog.findChild<QComboBox*>("--signal-type")->setCurrentText("bipolar");
        dialog.findChild<QCheckBox*>()->click();
        QVERIFY(settles(dialog));

        const Recording recording = confirm(dialog, scratch).recordings.at(0);
        QCOMPARE(recording.channels[0].type, SignalType::Bipolar);
        QCOMPARE(recording.provenance.at("source"), scratch.path("signals.csv").string());
    }

    void aDamagedFileSaysWhyAndCannotBeImported() {
        const Scratch scratch;
        ImportDialog dialog({scratch.write("<b>cut.csv", "time_s,A,B\n0,1,2\n0.01,1").c_str()});
        dialog.show();
        QVERIFY(settles(dialog));
        VERIFY_CONTAINS(dialog.findChild<QLabel*>("problem")->text(), "<b>cut.csv: line 3");
        QVERIFY(!importButton(dialog)->isEnabled());
    }
};

ATRIALAB_SUITE(ImportDialogTest);

} // namespace atrialab

#include "import_dialog_test.moc"
