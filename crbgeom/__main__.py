"""The `crbgeom` process."""

import gc
import sys

# New objects between collections. With Python's own figure, a sixth of a short command's time goes
# on sweeping the modules as they load.
_COLLECT_EVERY = 200_000
_INTERRUPTED = 130


def run() -> int:
    gc.set_threshold(_COLLECT_EVERY)
    try:
        from crbgeom.cli.main import main

        return main()
    except KeyboardInterrupt:
        print("crbgeom: interrupted. No file was left half written.", file=sys.stderr)
        if "--json" in sys.argv:
            print('{"ok": false, "error": "interrupted"}')
        return _INTERRUPTED
    finally:
        gc.freeze()  # spares the sweep at exit


if __name__ == "__main__":
    sys.exit(run())
