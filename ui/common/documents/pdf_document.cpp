#include "ui/common/documents/pdf_document.h"

#include "base/version.h"
#include "ui/common/style/theme.h"

#include <QTextLayout>

namespace atrialab {
namespace {

constexpr QRectF uprightBody(47, 47, PdfDocument::width, 1000);
constexpr QRectF sidewaysBody(47, 28, 1029, 720);

/// Shaping swaps a sign beside a digit for a glyph that is lost when the text is copied.
QFont unshaped(QFont font) {
    font.setStyleStrategy(QFont::PreferNoShaping);
    return font;
}

QStringList brokenIntoLines(QString text, const QFont& font, double width) {
    text.replace('\n', QChar::LineSeparator);
    QTextLayout layout(text, font);
    QTextOption option;
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    layout.setTextOption(option);
    QStringList lines;
    layout.beginLayout();
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
        line.setLineWidth(width);
        lines << text.mid(line.textStart(), line.textLength()).trimmed();
    }
    layout.endLayout();
    return lines;
}

} // namespace

PdfDocument::PdfDocument(const QString& title, const QString& footer,
                         QPageLayout::Orientation orientation)
    : writer_(&bytes_), footer_(footer),
      body_(orientation == QPageLayout::Portrait ? uprightBody : sidewaysBody) {
    bytes_.open(QIODevice::WriteOnly);
    writer_.setTitle(title);
    writer_.setCreator(QString::fromStdString("AtriaLab " + programVersion()));
    writer_.setResolution(96);
    writer_.setPageLayout({QPageSize(QPageSize::A4), orientation, {}});
    painter_.begin(&writer_);
    painter_.translate(body_.topLeft());
    paintFooter();
    addCells({title}, {1}, pixelFont(22, QFont::DemiBold), Qt::black);
    y_ += 4;
}

void PdfDocument::paintFooter() {
    painter_.setFont(unshaped(pixelFont(10)));
    painter_.setPen(Qt::darkGray);
    const QRectF line(0, body_.height() + 14, body_.width(), 32);
    painter_.drawText(line.adjusted(0, 0, -40, 0), Qt::TextWordWrap, footer_);
    painter_.drawText(line, Qt::AlignRight, QString::number(page_));
}

void PdfDocument::startPage() {
    writer_.newPage();
    ++page_;
    y_ = 0;
    paintFooter();
}

bool PdfDocument::makeRoom(double height) {
    if (y_ + height <= body_.height())
        return false;
    startPage();
    return true;
}

void PdfDocument::addCells(const QStringList& cells, const std::vector<double>& shares,
                           const QFont& font, const QColor& colour) {
    const QFont plain = unshaped(font);
    std::vector<QStringList> columns;
    columns.reserve(cells.size());
    for (int column = 0; column < cells.size(); ++column)
        columns.push_back(
            brokenIntoLines(cells[column], plain, shares.at(column) * body_.width() - 10));
    const double lineHeight = 1.4 * font.pixelSize();
    for (int line = 0; line < std::ranges::max(columns, {}, &QStringList::size).size(); ++line) {
        makeRoom(lineHeight);
        painter_.setFont(plain);
        painter_.setPen(colour);
        double x = 0;
        for (std::size_t column = 0; column < columns.size(); x += shares[column++] * body_.width())
            painter_.drawText(QPointF(x, y_ + font.pixelSize()), columns[column].value(line));
        y_ += lineHeight;
    }
}

void PdfDocument::addHeading(const QString& text, double roomBelow) {
    if (!makeRoom(40 + roomBelow))
        y_ += 12;
    addCells({text}, {1}, pixelFont(15, QFont::DemiBold), Qt::black);
    y_ += 3;
}

void PdfDocument::addParagraph(const QString& text, const QColor& colour) {
    addCells({text}, {1}, pixelFont(12), colour);
    y_ += 5;
}

void PdfDocument::addTable(const QStringList& header, const std::vector<QStringList>& rows,
                           const std::vector<double>& shares) {
    const auto addRow = [&](const QStringList& cells, QFont::Weight weight) {
        addCells(cells, shares, pixelFont(11, weight), Qt::black);
        painter_.setPen(QPen(Qt::lightGray, 0.5));
        painter_.drawLine(QLineF(0, y_ + 1, body_.width(), y_ + 1));
        y_ += 3;
    };
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if ((makeRoom(40) || row == 0) && !header.empty())
            addRow(header, QFont::DemiBold);
        addRow(rows[row], QFont::Normal);
    }
    y_ += 5;
}

void PdfDocument::addFigure(double height,
                            const std::function<void(QPainter&, const QRectF& area)>& paint) {
    makeRoom(height);
    painter_.save();
    paint(painter_, {0, y_, body_.width(), height});
    painter_.restore();
    y_ += height + 5;
}

void PdfDocument::save(const Path& path) {
    painter_.end();
    writeText(path, bytes_.data().toStdString());
}

} // namespace atrialab
