#include "bspm/products.h"

#include <cblas.h>

namespace atrialab {
namespace {

// OpenBLAS picks its vector instructions at run time, which Eigen cannot.
Frames productOf(const Frames& left, const Frames& right, bool ofRows) {
    const Index depth = ofRows ? left.cols() : left.rows();
    Frames product =
        ofRows ? Frames::Zero(left.rows(), right.rows()) : Frames::Zero(left.cols(), right.cols());
    if (product.size() > 0 && depth > 0)
        cblas_sgemm(CblasRowMajor, ofRows ? CblasNoTrans : CblasTrans,
                    ofRows ? CblasTrans : CblasNoTrans, static_cast<int>(product.rows()),
                    static_cast<int>(product.cols()), static_cast<int>(depth), 1, left.data(),
                    static_cast<int>(left.cols()), right.data(), static_cast<int>(right.cols()), 0,
                    product.data(), static_cast<int>(product.cols()));
    return product;
}

} // namespace

Frames rowProducts(const Frames& left, const Frames& right) {
    return productOf(left, right, true);
}

Frames columnProducts(const Frames& left, const Frames& right) {
    return productOf(left, right, false);
}

} // namespace atrialab
