#pragma once

#include <QFutureWatcher>

#include <functional>

namespace atrialab {

/// Does one piece of work at a time on another thread. Of those that are asked for meanwhile,
/// only the last is done.
class Background : public QObject {
    Q_OBJECT
public:
    /// What becomes of a result when newer work is already waiting.
    enum class Overtaken { Drop, Deliver };

    explicit Background(QObject* parent, Overtaken overtaken = Overtaken::Drop);

    /// `work` may outlive this object, so it must own what it uses. `take` gets its result on this
    /// object's thread.
    template <typename Work, typename Take>
    void run(Work work, Take take) {
        enqueue([work = std::move(work), take = std::move(take)]() -> Delivery {
            return [take, result = std::make_shared<decltype(work())>(work())] { take(*result); };
        });
    }

    bool isBusy() const { return running_; }

    /// Whether any under that object is.
    static bool anyBusy(const QObject& root);

signals:
    void failed(const QString& cause);
    void busyChanged(bool busy);

private:
    using Delivery = std::function<void()>;

    void enqueue(std::function<Delivery()> work);
    void startWaiting();
    void finish();

    Overtaken overtaken_;
    QFutureWatcher<Delivery> watcher_;
    std::function<Delivery()> waiting_;
    bool running_ = false;
};

} // namespace atrialab
