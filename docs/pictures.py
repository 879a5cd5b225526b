"""The manual's pictures, drawn by the package at each build."""

from pathlib import Path

from lepsnc_sage import (
    RateReduction,
    SecureCode,
    multicast_code,
    networks,
    paper_code,
    secure_family,
    secure_region,
    verify,
)


def draw(folder: Path) -> None:
    butterfly, S = networks.butterfly(), paper_code()
    pictures = {
        "butterfly": butterfly.plot(),
        "leak": verify(SecureCode(multicast_code(butterfly), 1)).witness.plot(),
        "example": S.plot(),
        "cut": S.network().plot(["e2", "e3"]),
        "plane": RateReduction(S).plot(),
        "family": secure_family(networks.att_backbone(), 2).plot(),
        "region": secure_region(S.network()).plot(),
    }
    folder.mkdir(exist_ok=True)
    for name, picture in pictures.items():
        picture.save(str(folder / f"{name}.svg"))
