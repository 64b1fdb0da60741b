"""The keys of a ring's design. A key that is None is sized by the rules."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

from crbgeom.catalog import Ring, Side, typed_limits
from crbgeom.catalog.robot_flanges import robot_flange
from crbgeom.geometry.key_types import MaterialName, ScrewName
from crbgeom.geometry.materials import STRUCTURAL
from crbgeom.rating.loads import Loads
from crbgeom.rating.tightening import Threads
from crbgeom.ring.design.sides import usual_turning_ring
from crbgeom.settings import (
    LONGEST,
    SHORTEST,
    AnyCase,
    Count,
    Length,
    LengthOrZero,
    Number,
    Strict,
    validated,
)

_FULL_TURN = 360
Angle = Annotated[Number, Field(ge=-_FULL_TURN, le=_FULL_TURN)]

# A plastic seat, or its crush ribs, may be drawn this much under size on the diameter, in mm.
TIGHTEST_PLAY = 0.6
Play = Annotated[Number, Field(ge=-TIGHTEST_PLAY, le=LONGEST)]

Arrangement = Literal["opposed", "same-side"]
FootShape = Literal["round", "square", "none"]

SQUARE_FOOT_SCREWS = 4  # one in each corner

_FOR_EVERY_PART = ("style", "material", "play", "threads", "insert_hole")


def _as_range(given: object) -> object:
    """One angle means that many degrees each way. `--set` gives a pair as text: [-30, 120]."""
    if isinstance(given, str):
        ends = given.strip("[]() ").replace(";", ",").split(",")
        given = ends if len(ends) > 1 else ends[0]
    if isinstance(given, list | tuple):
        if len(given) != 2:
            raise ValueError("it must be one angle in degrees, or a pair such as [-30, 120]")
        return given
    if str(given).lstrip().startswith("-"):
        raise ValueError("one angle must be positive; for unequal ends give a pair, [-30, 120]")
    return f"-{given}", given


def _ascending(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError("its first angle must be less than its second, as in [-30, 120]")
    return ends


def _as_names(given: object) -> object:
    names = given if isinstance(given, list | tuple) else [given]
    return [str(name) if type(name) is int else name for name in names]


Travel = Annotated[tuple[Angle, Angle], BeforeValidator(_as_range), AfterValidator(_ascending)]
BodyNames = Annotated[tuple[str, ...], BeforeValidator(_as_names)]


class AssemblyKeys(Strict):
    """Bodies are given by name, by wildcard, or by the number that a finding gives them."""

    travel: Travel | None = Field(
        default=None,
        description="Degrees each way from the pose in the file, or a pair such as [-30, 120].",
    )
    ignore: BodyNames = Field(default=(), description="Bodies to leave out of the check.")
    with_inner: BodyNames = Field(default=(), description="Bodies that turn with the inner ring.")
    with_outer: BodyNames = Field(default=(), description="Bodies that turn with the outer ring.")


def _key(description: str, default: Any = None) -> Any:
    """A key that may be left out."""
    return Field(default=default, description=description)


def _hole_class(text: str) -> str:
    if limits := typed_limits(text):
        return limits
    if not text.strip()[:1].isupper():
        raise ValueError("a housing's class is a hole's, in capitals, such as H7")
    return text.strip().upper()


def _shaft_class(text: str) -> str:
    if limits := typed_limits(text):
        return limits
    if not text.islower():
        raise ValueError("a shaft's class is in small letters, such as h5")
    return text.strip()


def _radius_or_groove(given: object, validate: ValidatorFunctionWrapHandler) -> object:
    """Give one message for both kinds of value, where pydantic would give one for each."""
    try:
        return validate(given.strip().lower() if isinstance(given, str) else given)
    except ValidationError:
        raise ValueError(
            f'it must be "groove", 0, or a radius from {SHORTEST:g} to {LONGEST:g} mm'
        ) from None


SeatCorner = Annotated[LengthOrZero | Literal["groove"], WrapValidator(_radius_or_groove)]
RobotFlangeName = Annotated[str, AfterValidator(lambda name: robot_flange(name).name)]


class ScrewChoices(Strict):
    """The screws that fasten a ring, and the holes that they go into."""

    screws: Count | None = _key("The number of screws")
    screw: ScrewName | None = _key("Their size, such as M5")
    pcd: Length | None = _key("The diameter of their pitch circle")
    screw_length: Length | None = _key("Their length under the head")
    hole_depth: Length | None = _key("The depth of their tapped holes")


class HolderChoices(ScrewChoices):
    """The keys that a housing and a shaft share."""

    shoulder: Length | None = _key("The diameter of the shoulder's edge towards the rollers")
    seat: Length | None = _key("The diameter of the seat")
    seat_depth: LengthOrZero | None = _key("The depth H of the seat; 0 for none")
    relief: LengthOrZero | None = _key("The step back from the shoulder that clears the other ring")
    corner: SeatCorner | None = _key('The seat\'s corner radius, or "groove" for a DIN 509 relief')
    chamfer: LengthOrZero | None = _key("The length of the seat's lead-in chamfer; 0 for none")
    bore: LengthOrZero | None = _key("The diameter of the opening through the part; 0 is solid")
    pilot: LengthOrZero | None = _key("The diameter of the centring recess; 0 for none")
    pilot_depth: Length | None = _key("The depth of the centring recess")
    fit: str | None = _key("The seat's ISO 286 class")
    material: MaterialName | None = _key("What the part is made of")
    play: Play | None = _key("How much looser than its ring the seat's diameter is")
    threads: Annotated[Threads | None, AnyCase] = _key("What screws go into, in a printed part")
    insert_hole: Length | None = _key("The diameter of the holes for heat-set inserts")
    grease_port: bool = _key("Make a port to the bearing's oil holes", default=True)
    removal_holes: bool = _key("Make tapped holes for pushing the bearing out", default=True)


class HousingChoices(HolderChoices):
    """The keys under `housing`."""

    fit: Annotated[str, AfterValidator(_hole_class)] | None = _key("The seat's class, such as H7")
    wall: Length | None = _key("The thickness T of the wall round the seat")
    base: Length | None = _key("The height from the underside to the shoulder")
    foot: Annotated[FootShape, AnyCase] = _key("The shape of the foot", default="round")
    foot_diameter: Length | None = _key("The diameter of a round foot")
    foot_width: Length | None = _key("The width of a square foot")
    foot_spacing: Length | None = _key("The distance between a square foot's screws, along a side")
    foot_thickness: Length | None = _key("The thickness of the foot")
    foot_screws: Count | None = _key("The number of screws that fix the housing to the machine")
    foot_screw: ScrewName | None = _key("The size of those screws")
    foot_pcd: Length | None = _key("The diameter of their pitch circle")


class ShaftChoices(HolderChoices):
    """The keys under `shaft`."""

    fit: Annotated[str, AfterValidator(_shaft_class)] | None = _key("The seat's class, such as h5")
    length: Length | None = _key("The overall length")
    head: Length | None = _key("The diameter of the end that carries the load")
    flange: RobotFlangeName | None = _key("A robot flange for the load, as ISO 9409-1-50-4-M6")
    load_screws: Count | None = _key("The number of tapped holes for the load")
    load_screw: ScrewName | None = _key("The size of those holes")
    load_pcd: Length | None = _key("The diameter of their pitch circle")


class FlangeChoices(ScrewChoices):
    """The keys under `outer_flange` and `inner_flange`."""

    thickness: Length | None = _key("The thickness F, without the step")
    gap: LengthOrZero | None = _key("The gap S to the housing or shaft")
    shoulder: Length | None = _key("The diameter of the pressing face's edge towards the rollers")
    material: MaterialName | None = _key("What the flange is made of")
    ground_step: bool = _key("Grind the step to pinch the ring by 0.02 to 0.05", default=False)


class RingFigures(Strict):
    """The figures of a ring that its maker does not publish, which the user reads off a drawing."""

    shoulder: Length = Field(description="The limit of a shoulder on this ring: ds or Dh")
    pcd: Length | None = _key("The pitch circle of the ring's holes")
    screws: Count | None = _key("The number of holes")
    screw: ScrewName | None = _key("The size of their screws")
    tapped: bool = _key("The holes are threaded", default=False)


PartChoices = TypeVar("PartChoices", bound=ScrewChoices)


class Choices(AssemblyKeys):
    """A whole design. Read a part's keys with `holder` and `flange`, which add the shared keys."""

    rotating: Annotated[Side, AnyCase] = _key("The ring that turns", default="inner")
    load: Annotated[Literal["normal", "shock"], AnyCase] = _key(
        "The kind of load, which decides the fits", default="normal"
    )
    arrangement: Annotated[Arrangement | None, AnyCase] = _key(
        "Whether the shaft's shoulder is opposite the housing's, or on the same side"
    )
    style: Annotated[Literal["standard", "light"], AnyCase] = _key(
        "A light mount is of aluminium, with no spare metal", default="standard"
    )
    material: MaterialName | None = _key("For the housing and shaft; a plastic is for every part")
    play: Play | None = _key("How much looser than their rings both seats are")
    threads: Annotated[Threads | None, AnyCase] = _key("What screws go into, in printed parts")
    insert_hole: Length | None = _key("The diameter of the holes for heat-set inserts")
    housing: HousingChoices = Field(
        default_factory=HousingChoices.model_construct, description="The housing"
    )
    shaft: ShaftChoices = Field(
        default_factory=ShaftChoices.model_construct, description="The shaft"
    )
    outer_flange: FlangeChoices = Field(
        default_factory=FlangeChoices.model_construct,
        description="The flange that presses the outer ring",
    )
    inner_flange: FlangeChoices = Field(
        default_factory=FlangeChoices.model_construct,
        description="The flange that presses the inner ring",
    )
    outer_ring: RingFigures | None = _key("The outer ring, where the maker does not publish it")
    inner_ring: RingFigures | None = _key("The inner ring, where the maker does not publish it")
    loads: Loads | None = _key("The loads, which add life and safety to the check")

    def turning_ring(self, ring: Ring) -> Side:
        """The ring that turns: as stated, or else the one that the series is made to turn."""
        if "rotating" in self.model_fields_set:
            return self.rotating
        return usual_turning_ring(ring)

    def holder(self, side: Side) -> HolderChoices:
        """The keys of the housing or the shaft, with what the top level says of them."""
        own = self.housing if side == "outer" else self.shaft
        material = own.material or self.material or ("aluminium" if self.is_light else None)
        shared: dict[str, Any] = {"material": material, "play": self.play}
        if is_plastic(material):
            shared |= {"threads": self.threads, "insert_hole": self.insert_hole}
        return _with_defaults(own, shared)

    def flange(self, side: Side) -> FlangeChoices:
        """The keys of a presser flange. The makers ask for steel, even on a light alloy housing."""
        own = self.outer_flange if side == "outer" else self.inner_flange
        printed = self.material if is_plastic(self.material) else None
        return _with_defaults(own, {"material": printed})

    def screws(self, side: Side, ring: Ring) -> ScrewChoices:
        """The keys of the screws that hold one ring."""
        return self.flange(side) if ring.mounting == "clamped" else self.holder(side)

    @property
    def is_light(self) -> bool:
        """Whether the mount is to have no spare metal."""
        return self.style == "light"

    def given_by_part(self) -> dict[str, dict[str, Any]]:
        """The values that the user set under each part."""
        parts = {"housing", "shaft", "outer_flange", "inner_flange"}
        return self.model_dump(include=parts, exclude_unset=True, exclude_none=True)

    def shaping_keys(self) -> list[str]:
        """The keys that the user set and that shape the parts, such as "housing.wall"."""
        shared = [key for key in _FOR_EVERY_PART if key in self.model_fields_set]
        by_part = self.given_by_part().items()
        return [*shared, *(f"{part}.{key}" for part, values in by_part for key in values)]

    def changed(self, changes: Mapping[str, Any]) -> "Choices":
        """The design with other values for these keys. None leaves a key out."""
        settings = self.model_dump(exclude_unset=True)
        for key, value in changes.items():
            part, _, name = key.rpartition(".")
            group = settings.setdefault(part, {}) if part else settings
            group.pop(name, None)
            if value is not None:
                group[name] = value
        return validated(Choices, settings)


def is_plastic(material: str | None) -> bool:
    """Whether a `material` key names a plastic. A key that is left out means a metal."""
    return material is not None and STRUCTURAL[material].is_plastic


def _with_defaults(own: PartChoices, defaults: dict[str, Any]) -> PartChoices:
    missing = {
        key: value
        for key, value in defaults.items()
        if value is not None and getattr(own, key) is None
    }
    return own.model_copy(update=missing) if missing else own
