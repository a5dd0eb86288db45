"""Voxels and their affine, from an array, a nibabel image or a SimpleITK image."""
import importlib
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError, InputWarning

_MILLIMETRES = {"meter": 1e3, "micron": 1e-3}


def _from_nibabel(image: Any, name: str) -> tuple[NDArray[Any], ArrayLike]:
    header, affine = image.header, image.affine
    is_nifti = hasattr(header, "get_sform")
    if affine is None or (is_nifti and not (header["sform_code"] or header["qform_code"])):
        raise ArgumentError(f"{name}: has no sform, qform or affine, so its orientation is unknown")
    scale = _MILLIMETRES.get(header.get_xyzt_units()[0], 1) if is_nifti else 1
    array = np.asanyarray(image.dataobj)
    if all(size == 1 for size in array.shape[3:]):
        array = array.reshape(array.shape[:3])
    return array, scale * affine[:3]


def _from_simpleitk(image: Any, name: str) -> tuple[NDArray[Any], ArrayLike]:
    """Its arrays are indexed [k, j, i], and its space is LPS."""
    if image.GetDimension() != 3 or image.GetNumberOfComponentsPerPixel() != 1:
        raise ArgumentError(f"{name}: needs a 3-D image with one value in each voxel")
    axes = np.reshape(image.GetDirection(), (3, 3)) * image.GetSpacing()
    return (importlib.import_module("SimpleITK").GetArrayFromImage(image).T,
            np.diag([-1, -1, 1]) @ np.column_stack([axes, image.GetOrigin()]))


def placed_voxels(voxels: Any, affine: ArrayLike | None,
                  name: str) -> tuple[NDArray[Any], NDArray[np.float64]]:
    reader = (_from_nibabel if hasattr(voxels, "dataobj") else
              _from_simpleitk if hasattr(voxels, "GetDirection") else None)
    if reader is not None:
        if affine is not None:
            raise ArgumentError(f"{name}: an image has its own affine, so give no other")
        voxels, affine = reader(voxels, name)
    return np.asarray(voxels), np.asarray(affine, dtype=float)


def warn_of_mask(array: NDArray[Any], name: str) -> None:
    """The plainest of the slips that loading a mask's file finds."""
    least, most = array.min(), array.max()
    faint = 0
    for plane in array.T if array.flags.f_contiguous else array:  # a plane at a time saves memory
        if array.dtype.kind == "f":
            faint += np.count_nonzero((abs(plane) > 0.01) & (abs(plane) < 0.5))
    if least < -1.5 and (most >= 0.5 or np.any((array > least) & (array <= -0.5))):
        said = f"seems to be an image, not a mask: its values run from {least:g} to {most:g}"
    elif faint:
        said = f"has {faint} voxels that are above 0 but under 0.5, and they are dropped"
    elif -0.5 < least and most < 0.5:
        said = "has no set voxel"
    else:
        return
    warnings.warn(f"{name} {said}", InputWarning, stacklevel=4)
