"""One tab keeps the site's Python running, and lends it to each later page that asks for one.

A start takes longer than most tests. The page still loads its files, and the worker is the site's
own. A new one starts if the last was stopped, or is still busy.
"""

from contextlib import contextmanager

from live_page import LivePage

LEND = """() => {
    const channel = new BroadcastChannel("python");
    let worker, borrower, free = false;
    const stop = () => worker && (worker.terminate(), worker.onmessage = null);
    channel.onmessage = ({ data: [id, request] }) => {
        const [kind, files] = request;
        borrower = id;
        if (kind == "start" && free) return channel.postMessage([id, ["done"]]);
        free = false;
        if (kind == "terminate") return stop();
        if (kind == "start") {
            stop();
            worker = new Worker(URL.createObjectURL(files["worker.js"]), { type: "module" });
            worker.onmessage = ({ data }) => {
                free = data[0] == "done";
                channel.postMessage([borrower, data]);
            };
        }
        worker.postMessage(request);
    };
    window.channel = channel;
}"""

BORROW = """{
    const channel = new BroadcastChannel("python");
    window.Worker = class {
        id = crypto.randomUUID();
        constructor() {
            channel.onmessage = ({ data: [id, data] }) => {
                if (id == this.id) this.onmessage?.({ data });
            };
        }
        postMessage = request => channel.postMessage([this.id, request]);
        terminate = () => this.postMessage(["terminate"]);
    };
}"""


class SharedPython:
    def __init__(self, context, site):
        self.elsewhere = f"{site}/_static/live/licences.txt"  # any address of the site would do
        self.lender, self.borrower = LivePage(context, site), LivePage(context, site)
        self.lender.page.goto(self.elsewhere)
        self.lender.page.evaluate(LEND)
        self.borrower.page.add_init_script(BORROW)

    def forget_downloads(self):
        forget = "async () => { for (const name of await caches.keys()) await caches.delete(name) }"
        self.lender.page.evaluate(forget)

    @contextmanager
    def reader(self):
        """Yield a tab with no stored edits. It finds the files that earlier tests have loaded."""
        live = self.borrower
        for notes in live.requests, live.complaints, self.lender.complaints:
            notes.clear()
        yield live
        live.page.unroute_all()
        live.page.goto(self.elsewhere)
        live.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        assert live.complaints + self.lender.complaints == []
