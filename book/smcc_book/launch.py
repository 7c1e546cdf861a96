"""Where the `smcc` command starts: outside `smcc`, so that it runs before that is imported."""

import signal


def main() -> int:
    # Until the command can answer a Ctrl-C, one just ends the process, with no traceback.
    usual = signal.signal(signal.SIGINT, signal.SIG_DFL)
    from smcc import cli

    signal.signal(signal.SIGINT, usual)
    return cli.main()
