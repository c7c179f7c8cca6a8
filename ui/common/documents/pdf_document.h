#pragma once

#include "io/files.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>

namespace atrialab {

/// A4 pages that fill from the top. All text is plain, and flows over as many pages as it needs.
class PdfDocument {
public:
    /// Of an upright page. Painters work in units of 1/96 inch.
    static constexpr double width = 700;

    /// `footer` stands on every page, so that no page loses it.
    PdfDocument(const QString& title, const QString& footer,
                QPageLayout::Orientation orientation = QPageLayout::Portrait);

    void startPage();

    /// Starts a new page unless `roomBelow` is left under it.
    void addHeading(const QString& text, double roomBelow = 60);
    void addParagraph(const QString& text, const QColor& colour = Qt::black);

    /// `shares` are the columns' parts of the width. The header may be empty.
    void addTable(const QStringList& header, const std::vector<QStringList>& rows,
                  const std::vector<double>& shares);
    void addFigure(double height, const std::function<void(QPainter&, const QRectF& area)>& paint);

    void save(const Path& path);

private:
    void addCells(const QStringList& cells, const std::vector<double>& shares, const QFont& font,
                  const QColor& colour);

    /// True if that took a new page.
    bool makeRoom(double height);
    void paintFooter();

    QBuffer bytes_;
    QPdfWriter writer_;
    QPainter painter_;
    QString footer_;
    QRectF body_; ///< On the page.
    int page_ = 1;
    double y_ = 0;
};

} // namespace atrialab
