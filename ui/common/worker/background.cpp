#include "ui/common/worker/background.h"

#include <QtConcurrentRun>

namespace atrialab {

Background::Background(QObject* parent, Overtaken overtaken)
    : QObject(parent), overtaken_(overtaken) {
    // More threads than cores, so that a page of traces never queues behind a slow layer.
    constexpr int fewestThreads = 16;
    QThreadPool& pool = *QThreadPool::globalInstance();
    pool.setMaxThreadCount(std::max(pool.maxThreadCount(), fewestThreads));
    connect(&watcher_, &QFutureWatcherBase::finished, this, &Background::finish);
}

bool Background::anyBusy(const QObject& root) {
    return std::ranges::any_of(root.findChildren<Background*>(), &Background::isBusy);
}

void Background::enqueue(std::function<Delivery()> work) {
    waiting_ = std::move(work);
    if (std::exchange(running_, true))
        return;
    startWaiting();
    emit busyChanged(true);
}

void Background::startWaiting() {
    watcher_.setFuture(QtConcurrent::run([this, work = std::exchange(waiting_, {})]() -> Delivery {
        try {
            return work();
        } catch (const std::exception& failure) {
            return [this, cause = QString(failure.what())] { emit failed(cause); };
        }
    }));
}

void Background::finish() {
    if (const Delivery deliver = watcher_.future().takeResult();
        !waiting_ || overtaken_ == Overtaken::Deliver)
        deliver();
    if (waiting_)
        return startWaiting();
    running_ = false;
    emit busyChanged(false);
}

} // namespace atrialab
