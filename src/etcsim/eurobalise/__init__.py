"""The coding of balise telegrams in the air gap (SUBSET-036 4.3)."""

from etcsim.eurobalise.receiver import Reception, unshape
from etcsim.eurobalise.shaping import ShapedTelegram, shape, shapings

__all__ = ["Reception", "ShapedTelegram", "shape", "shapings", "unshape"]
