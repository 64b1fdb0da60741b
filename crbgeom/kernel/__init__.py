"""Everything that needs the CAD kernel."""

import re

from crbgeom.errors import InputError

try:
    from OCP.Message import Message
except ImportError as error:
    if re.search(r"lib(GL|X\w+)\.so", str(error)):
        _mend = "Install OpenGL's libraries (Debian, Ubuntu: apt install libgl1)."
    else:
        _mend = "Reinstall it: pip install --force-reinstall cadquery-ocp."
    _cause = " ".join(str(error).split())
    raise InputError(f"The CAD kernel cannot be loaded ({_cause}). {_mend}") from error

# The kernel prints its progress and its complaints on stdout, which belongs to the caller.
Message.DefaultMessenger_s().ChangePrinters().Clear()
