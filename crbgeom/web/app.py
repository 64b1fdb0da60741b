"""The page's addresses, each answered by the same jobs as the commands use."""

import json
import shlex
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, g, request
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from crbgeom.errors import InputError, SeveralSeats
from crbgeom.files import CAD_FILE_LIMIT, MEGABYTE, safe_name
from crbgeom.findings import CheckFailed
from crbgeom.jobs import product_for
from crbgeom.kinds import OWN_ROLES, OwnParts
from crbgeom.output.report.rendering import asset
from crbgeom.output.report.viewer import three_js
from crbgeom.settings import SettingError, design_from_text
from crbgeom.text import stated_encoding
from crbgeom.text.decoding import decode_file
from crbgeom.version import VERSION
from crbgeom.web import choosing, tasks
from crbgeom.web.answers import render, result_of
from crbgeom.web.form import design_form, selection_form
from crbgeom.web.kernel_worker import KernelWorker
from crbgeom.web.page_design import PageDesign, as_fields, as_mapping, read_page_design
from crbgeom.wording import number

Answer = dict[str, Any]

_OWN_NAMES = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
        "frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def create_app(worker: KernelWorker, catalogs: tuple[Path, ...], encoding: str | None) -> Flask:
    """The application. `catalogs` are the user's own, given on the command line."""
    app = Flask(__name__, static_folder="assets/static")
    app.config["MAX_CONTENT_LENGTH"] = MEGABYTE
    app.before_request(refuse_other_sites)
    app.after_request(add_safety_headers)
    app.register_error_handler(InputError, _refusal)
    app.register_error_handler(CheckFailed, _not_exported)
    app.register_error_handler(HTTPException, _http_error)

    @app.before_request
    def state_encoding() -> None:
        g.contexts = ExitStack()
        g.contexts.enter_context(stated_encoding(encoding))

    @app.teardown_request
    def forget_encoding(_: BaseException | None) -> None:
        g.pop("contexts", ExitStack()).close()

    def sent_design() -> PageDesign:
        return read_page_design(request.get_json(), catalogs)

    @app.get("/")
    def page() -> str:
        limit = CAD_FILE_LIMIT
        return render("page.html", form=selection_form(), roles=OWN_ROLES, limit=limit, v=VERSION)

    @app.get("/shared/figures.css")
    def figures_style() -> Response:
        return Response(asset("figures.css"), mimetype="text/css")

    @app.get("/shared/viewer.js")
    def viewer_script() -> Response:
        return Response(f"{three_js()};\n{asset('viewer.js')}", mimetype="text/javascript")

    @app.get("/api/suggest")
    def suggest() -> list[dict[str, str]]:
        return choosing.suggestions(request.args.get("text", ""), catalogs)

    @app.post("/api/select")
    def select() -> Answer:
        return choosing.selection(as_mapping(request.get_json()), catalogs)

    @app.post("/api/form")
    def form() -> Answer:
        designation = {"bearing": as_mapping(request.get_json()).get("bearing", "")}
        record = read_page_design(designation, catalogs).job.record
        return {"html": render("design_form.html", form=design_form(product_for(record)))}

    @app.post("/api/check")
    def check() -> Answer:
        design = sent_design()
        checked = design.job.checked()
        sized = product_for(design.job.record).sized_keys(checked.dimensions)
        values = {key: each.value for key, each in sized.items()}
        values["rotating"] = checked.model.rotating or ""
        return result_of(checked, sized) | {
            "sized": {key: v if isinstance(v, str) else number(v) for key, v in values.items()},
            "file": {"name": design.file_name, "text": design.file_text},
            "command": _command(design, catalogs, encoding),
        }

    @app.post("/api/view")
    def view() -> Answer:
        with worker.folder() as folder:
            return worker.run(folder, tasks.view, sent_design().job)

    @app.post("/api/own")
    def check_own() -> Answer:
        request.max_content_length = CAD_FILE_LIMIT + MEGABYTE
        sent = _sent_beside_files()
        job = read_page_design(sent, catalogs).job
        with worker.folder() as folder:
            own = save_parts(request.files, as_mapping(sent.get("seats")), folder)
            return worker.run(folder, tasks.check_own, job, own)

    @app.post("/api/zip")
    def archive() -> Response:
        with worker.folder() as folder:
            content = worker.run(folder, tasks.archive, sent_design())
        return Response(content, mimetype="application/zip")

    @app.post("/api/open")
    def open_design_file() -> Answer:
        file = request.files["design"]
        name = Path((file.filename or "design.toml").replace("\\", "/"))
        design = design_from_text(decode_file(file.read(), name.name).text, name.name)
        if key := next((k for k in ("assembly", "joint", "accept") if k in design.settings), None):
            raise InputError(
                f"{name.name} has the key {key}, which the page does not take. "
                f"Run `crbgeom check {name.name}`, or remove that key."
            )
        keys = as_fields(design.settings)
        return {"name": safe_name(name.stem), "bearing": design.bearing, "keys": keys}

    @app.post("/api/stop")
    def stop() -> Answer:
        worker.stop()
        return {}

    return app


def _sent_beside_files() -> Any:
    try:
        return as_mapping(json.loads(request.form["design"]))
    except (json.JSONDecodeError, RecursionError):
        raise InputError("The page sent a design that is not JSON. Reload the page.") from None


def _command(design: PageDesign, catalogs: tuple[Path, ...], encoding: str | None) -> str:
    """The command that makes the zip's files. Double quotes, because cmd.exe knows no others."""
    words = ["crbgeom", "build", design.file_name, "--drawings"]
    for path in catalogs:
        words += ["--catalog", str(path)]
    if catalogs and encoding:
        words += ["--encoding", encoding]
    return " ".join(word if shlex.quote(word) == word else f'"{word}"' for word in words)


def _refusal(error: InputError) -> tuple[Answer, int]:
    answer: Answer = {"error": str(error)}
    if isinstance(error, SettingError):
        answer["key"] = error.key
    if isinstance(error, SeveralSeats):
        answer["seats"] = {"role": error.role, "candidates": error.candidates}
    return answer, 400


def _not_exported(failure: CheckFailed) -> tuple[Answer, int]:
    return {"error": f"The design fails its check, so it is not exported.\n{failure}"}, 409


def _http_error(error: HTTPException) -> tuple[Answer, int]:
    message = error.description
    if isinstance(error, RequestEntityTooLarge):
        limit = (request.max_content_length or 0) // MEGABYTE
        message = f"That is more than the limit of about {limit} MB. Send a smaller file."
    return {"error": message}, error.code or 500


def refuse_other_sites() -> None:
    """Refuse a request that names another host, or that another site's page has sent."""
    port = request.environ["SERVER_PORT"]
    own_hosts = {f"{name}:{port}".removesuffix(":80") for name in _OWN_NAMES}
    # A site can point its own name at this computer, but the browser still sends that name.
    if request.headers.get("Host", "").lower() not in own_hosts:
        abort(403, "This page answers only at the address that `crbgeom serve` printed.")
    origin = request.headers.get("Origin")
    is_foreign = origin is not None and origin not in {f"http://{host}" for host in own_hosts}
    # A link from elsewhere may open the page, but may ask for nothing else.
    site = request.headers.get("Sec-Fetch-Site", "none")
    if is_foreign or (site not in ("none", "same-origin") and request.path != "/"):
        abort(403, "This page takes no requests from other sites.")


def add_safety_headers(response: Response) -> Response:
    """Tell the browser to load nothing from elsewhere, and to show the page in no frame."""
    response.headers.update(_HEADERS)
    return response


def save_parts(
    files: Mapping[str, FileStorage], seats: Mapping[str, object], folder: Path
) -> OwnParts:
    """Save each role's file in `folder`. The sources that are returned are relative to it."""
    sources, chosen = {}, {}
    for role in (role for role in OWN_ROLES if role in files):
        sent = Path((files[role].filename or "").replace("\\", "/"))
        # The role in front keeps two files of one name apart, and rules out names such as NUL.
        sources[role] = f"{role}-{safe_name(sent.stem)}.{safe_name(sent.suffix)}"
        files[role].save(folder / sources[role])
        if seat := str(seats.get(role) or "").strip():
            if not (seat.isdecimal() and len(seat) < 6):
                raise InputError(f"A seat is chosen by its number, such as 2, not {seat[:20]!r}.")
            chosen[role] = int(seat)
    if not sources:
        raise InputError("No file was given. Drop a STEP, STL or 3MF file on the page.")
    return OwnParts(sources, chosen)
