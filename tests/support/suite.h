#pragma once

#include <QFileInfo>
#include <QTest>

#include <functional>
#include <map>

namespace atrialab {

/// The test classes of this program by name. Many share one program, as linking is slow.
inline std::map<QString, std::function<std::unique_ptr<QObject>()>>& suites() {
    static std::map<QString, std::function<std::unique_ptr<QObject>()>> registered;
    return registered;
}

template <typename Suite>
bool registerSuite(const char* file) noexcept {
    return suites()
        .emplace(QFileInfo(file).baseName(), [] { return std::make_unique<Suite>(); })
        .second;
}

/// Runs the suite whose file is named by the first argument; the rest are Qt Test's.
inline int runSuite() {
    QStringList arguments = QCoreApplication::arguments();
    if (arguments.size() < 2 || !suites().contains(arguments[1])) {
        for (const auto& [name, make] : suites())
            qWarning().noquote() << "usage:" << arguments[0] << name;
        return 2;
    }
    const auto suite = suites().at(arguments.takeAt(1))();
    return QTest::qExec(suite.get(), arguments);
}

/// The message of the error that `work` throws, or an empty one.
inline QString errorOf(const std::function<void()>& work) {
    try {
        work();
    } catch (const std::exception& failure) {
        return failure.what();
    }
    return {};
}

} // namespace atrialab

#define ATRIALAB_SUITE(Suite) const bool registered##Suite = registerSuite<Suite>(__FILE__)

#define VERIFY_NEAR(actual, expected, tolerance)                                                   \
    QCOMPARE_LE(std::abs(static_cast<double>(actual) - (expected)), static_cast<double>(tolerance))

#define VERIFY_CONTAINS(text, part)                                                                \
    do {                                                                                           \
        const QString& searched = (text);                                                          \
        QVERIFY2(searched.contains(part), qPrintable(searched));                                   \
    } while (false)

/// Declares `realData`, the folder of real recordings, or skips the test.
#define REQUIRE_REAL_DATA()                                                                        \
    const QString realData = qEnvironmentVariable("ATRIALAB_TEST_DATA");                           \
    if (realData.isEmpty())                                                                        \
    QSKIP("ATRIALAB_TEST_DATA is not set")
