#include "ui/workspaces/synthesis/ecg/comparison_view.h"

#include "ui/common/style/theme.h"

#include <QGridLayout>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace atrialab {
namespace {

QString meaningOfFigure(const QString& name) {
    static const QMap<QString, QString> meanings{
        {"precision", QObject::tr("The share of them that lie among real ECGs")},
        {"recall", QObject::tr("The share of real ECGs that lie among them")},
        {"density", QObject::tr("Far above 1, they crowd around typical ECGs")},
        {"coverage", QObject::tr("The share of real ECGs with one of them nearby")},
        {"f1_ratio", QObject::tr("How well they teach the classes")},
        {"auc_features", QObject::tr("At 0.5 they cannot be told from real ones")},
        {"copies_percent", QObject::tr("Copies of real records")}};
    return meanings.value(name);
}

QString figureText(const QJsonValue& value) {
    return value.isDouble() ? QString::number(value.toDouble(), 'f', 2) : "–";
}

} // namespace

EcgComparisonView::EcgComparisonView() {
    setWidgetResizable(true);
}

void EcgComparisonView::setComparison(const QString& realFolder, const QByteArray& json) {
    const QJsonObject root = QJsonDocument::fromJson(json).object();
    auto* page = new QWidget;
    page->setProperty("role", "canvas");
    auto* grid = new QGridLayout(page);
    grid->setContentsMargins(24, 16, 24, 16);
    grid->setHorizontalSpacing(28);
    grid->setVerticalSpacing(9);
    grid->setColumnStretch(3, 1);
    const auto addRow = [&](const QStringList& cells, const char* role, const QString& name = {}) {
        const int row = grid->rowCount();
        for (int column = 0; column < cells.size(); ++column) {
            QLabel* label = plainLabel(cells[column], column == 3 ? "quiet" : role);
            label->setWordWrap(column == 3);
            label->setObjectName(column == 1 ? name : QString());
            grid->addWidget(label, row, column, column % 3 == 0 ? Qt::Alignment() : Qt::AlignRight);
        }
    };
    addRow({tr("AGAINST %1").arg(realFolder), tr("SYNTHETIC"), tr("REAL IN THEIR PLACE")},
           "heading");
    for (const auto& entry : root["figures"].toArray()) {
        const QJsonObject figure = entry.toObject();
        addRow({figure["words"].toString(), figureText(figure["synthetic"]),
                figureText(figure["real"]), meaningOfFigure(figure["name"].toString())},
               "", figure["name"].toString());
    }
    addRow({tr("STRONGEST TELLS"), tr("AUC")}, "heading");
    for (const auto& entry : root["tells"].toArray()) {
        const QJsonObject tell = entry.toObject();
        addRow({tell["words"].toString(), figureText(tell["synthetic"]), figureText(tell["real"])},
               "");
    }
    QLabel* notes = paragraphLabel("comparisonNotes", "caution");
    notes->setText(root["notes"].toVariant().toStringList().join('\n'));
    notes->setContentsMargins(0, 12, 0, 0);
    grid->addWidget(notes, grid->rowCount(), 0, 1, 4);
    grid->setRowStretch(grid->rowCount(), 1);
    setWidget(page);
}

} // namespace atrialab
