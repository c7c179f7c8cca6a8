#pragma once

#include "io/files.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QUrl>

namespace atrialab {

/// Headless Chromium on local files, driven by its DevTools protocol through a pair of pipes. Its
/// background networking is off, and it can resolve no host.
class Browser {
public:
    /// Its profile and its downloads go into `folder`.
    explicit Browser(const QString& folder) {
        process_.setStandardErrorFile(folder + "/browser.log");
        process_.start("sh", {"-c",
                              "exec chromium \"$@\" 3<&0 4>&1 </dev/null >&2",
                              "sh",
                              "--headless",
                              "--remote-debugging-pipe",
                              "--user-data-dir=" + folder + "/profile",
                              "--no-sandbox", // It cannot start one as root or in most containers.
                              "--disable-background-networking",
                              "--disable-component-update",
                              "--disable-sync",
                              "--disable-extensions",
                              "--disable-breakpad",
                              "--no-first-run",
                              "--no-pings",
                              "--no-proxy-server",
                              "--host-resolver-rules=MAP * ~NOTFOUND",
                              "--password-store=basic",
                              "--disable-gpu",
                              "--disable-dev-shm-usage",
                              "--window-size=1366,900",
                              "about:blank"});
        call("Browser.setDownloadBehavior", {{"behavior", "allow"}, {"downloadPath", folder}});
        const QJsonValue tab = call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
        session_ =
            call("Target.attachToTarget", {{"targetId", tab}, {"flatten", true}})["sessionId"]
                .toString();
        for (const char* method : {"Page.enable", "Runtime.enable", "Network.enable"})
            call(method);
    }

    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;
    ~Browser() {
        process_.closeWriteChannel(); // At which it quits.
        process_.waitForFinished();
    }

    void open(const QString& file) {
        loaded_ = false;
        call("Page.navigate", {{"url", QUrl::fromLocalFile(file).toString()}});
        while (!loaded_)
            receive();
    }

    QJsonValue evaluate(const QString& script) {
        return call("Runtime.evaluate",
                    {{"expression", script}, {"returnByValue", true}})["result"]["value"];
    }
    QString textOf(const QString& id) {
        return evaluate("document.getElementById('" + id + "').innerText").toString();
    }

    /// Keys by the names that a page sees, with spaces between them.
    void press(const QString& keys) {
        for (const QString& key : keys.split(' '))
            for (const char* type : {"keyDown", "keyUp"})
                call("Input.dispatchKeyEvent", {{"type", type}, {"key", key}});
    }
    void type(const QString& text) { call("Input.insertText", {{"text", text}}); }

    /// From one place in the element to another, in shares of its width and height.
    void drag(const QString& selector, QPointF from, QPointF to) {
        const QJsonValue box =
            evaluate("document.querySelector('" + selector + "').getBoundingClientRect().toJSON()");
        const auto send = [&](const char* type, QPointF place) {
            call("Input.dispatchMouseEvent",
                 {{"type", type},
                  {"x", box["x"].toDouble() + place.x() * box["width"].toDouble()},
                  {"y", box["y"].toDouble() + place.y() * box["height"].toDouble()},
                  {"button", "left"},
                  {"clickCount", 1}});
        };
        send("mousePressed", from);
        send("mouseMoved", to);
        send("mouseReleased", to);
    }
    void click(const QString& selector) { drag(selector, {0.5, 0.5}, {0.5, 0.5}); }

    QJsonValue call(const QString& method, const QJsonObject& parameters = {}) {
        QJsonObject message{{"id", ++lastId_}, {"method", method}, {"params", parameters}};
        if (!session_.isEmpty())
            message["sessionId"] = session_;
        process_.write(QJsonDocument(message).toJson(QJsonDocument::Compact) + '\0');
        while (true) {
            const QJsonDocument reply = receive();
            if (reply["error"].isObject())
                throw Error("{}: {}", method.toStdString(), reply.toJson().toStdString());
            if (reply["id"] == lastId_)
                return reply["result"];
        }
    }

    /// Errors in the page's scripts, and anything but a local file that it asked for.
    QStringList faults;

private:
    QJsonDocument receive() {
        while (!unread_.contains('\0')) {
            if (!process_.waitForReadyRead(120'000))
                throw Error("chromium does not answer; packaging/test.sh installs it");
            unread_ += process_.readAll();
        }
        const qsizetype end = unread_.indexOf('\0');
        QJsonDocument message = QJsonDocument::fromJson(unread_.left(end));
        unread_.remove(0, end + 1);
        const QString event = message["method"].toString();
        loaded_ = loaded_ || event == "Page.loadEventFired";
        if (event == "Runtime.exceptionThrown" ||
            (event == "Network.requestWillBeSent" &&
             !message["params"]["request"]["url"].toString().startsWith("file:")))
            faults << message.toJson();
        return message;
    }

    QProcess process_;
    QByteArray unread_;
    QString session_;
    int lastId_ = 0;
    bool loaded_ = false;
};

} // namespace atrialab
