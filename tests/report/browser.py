"""Headless Chromium on local files, driven through its DevTools pipe."""

import base64
import fcntl
import json
import os
import shutil
import subprocess
import tempfile

CHROMIUM = os.environ.get("BEVEL_CHROMIUM") or shutil.which("chromium")
FLAGS = ["--headless", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--remote-debugging-pipe",
         "--hide-scrollbars", "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
         # The emulated GPU is slow, so it is kept for WebGL.
         "--disable-gpu-compositing", "--disable-accelerated-2d-canvas"]


class Browser:
    def __init__(self, *flags, width=1400, height=1100):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        (commands_in, commands), (replies, replies_out) = os.pipe(), os.pipe()

        def connect():
            """Chromium reads descriptor 3 and writes 4."""
            ends = [fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (commands_in, replies_out)]
            os.dup2(ends[0], 3)
            os.dup2(ends[1], 4)

        # As root it does not start with its sandbox.
        root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            [CHROMIUM, *FLAGS, *root, *flags, f"--user-data-dir={self.profile.name}"],
            preexec_fn=connect, close_fds=False, stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL)
        os.close(commands_in)
        os.close(replies_out)
        self.commands, self.replies = open(commands, "wb"), open(replies, "rb", buffering=0)
        self.pending, self.events, self.count, self.session = b"", [], 0, {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")
        self.resize(width, height)

    def resize(self, width, height):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)

    def close(self):
        self.commands.close()
        try:
            self.process.wait(30)
        except subprocess.TimeoutExpired:
            self.process.kill()
        self.replies.close()
        self.profile.cleanup()

    def receive(self):
        while b"\0" not in self.pending:
            more = self.replies.read(1 << 20)
            if not more:
                raise RuntimeError("Chromium has gone")
            self.pending += more
        text, self.pending = self.pending.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **params):
        self.count += 1
        command = {"id": self.count, "method": method, "params": params, **self.session}
        self.commands.write(json.dumps(command).encode() + b"\0")
        self.commands.flush()
        while (message := self.receive()).get("id") != self.count:
            pass
        if "error" in message:
            raise RuntimeError(message["error"])
        return message["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def load(self, method, **params):
        self.events.clear()
        self.call(method, **params)
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def adopt(self):
        """Returns once the report is drawn. Scripts then know it as `page`."""
        self.run("opened.then(page => { window.page = page; })")

    def open(self, path, fragment=""):
        """From a blank page, as another fragment of the same file would load nothing."""
        self.load("Page.navigate", url="about:blank")
        self.load("Page.navigate", url=path.resolve().as_uri() + fragment)
        self.adopt()

    def press(self, key, code=0, modifiers=0):
        for kind in ("rawKeyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code,
                      modifiers=modifiers)

    def run(self, script):
        reply = self.call("Runtime.evaluate", expression=script, awaitPromise=True,
                          returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(reply["exceptionDetails"])
        return reply["result"].get("value")

    def errors(self):
        printed = self.seen("Runtime.consoleAPICalled")
        logged = [event["entry"] for event in self.seen("Log.entryAdded")]
        return [*self.seen("Runtime.exceptionThrown"),
                *(entry for entry in logged if entry["level"] == "error"),
                *(call for call in printed if call["type"] == "error")]

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
