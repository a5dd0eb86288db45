"""Voxels and their affine, from an array, a nibabel image or a SimpleITK image."""
import importlib
import itertools
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError, InputWarning

_MILLIMETRES = {"meter": 1e3, "micron": 1e-3}


def _warn_of_header(image: Any, name: str) -> None:
    """nibabel takes the sform, where Slicer and ITK may take the qform, and always pixdim."""
    spacing = np.linalg.norm(image.affine[:3, :3], axis=0)
    other, code = image.header.get_qform(coded=True)
    corners = np.array([[*corner, 1] for corner in itertools.product(
        *((0, size - 1) for size in (*image.shape, 1, 1)[:3]))]).T
    stretched = image.affine * [*(image.header["pixdim"][1:4] / spacing), 1]
    apart = max(np.linalg.norm((affine - image.affine) @ corners, axis=0).max()
                for affine in [stretched, other][:2 if code else 1])
    if apart > spacing.min():
        warnings.warn(f"{name}: its qform or pixdim puts a corner {apart:.3g} mm from where its "
                      "affine does, so 3D Slicer and ITK may place it otherwise", InputWarning,
                      stacklevel=6)


def _from_nibabel(image: Any, name: str) -> tuple[NDArray[Any], ArrayLike]:
    header, affine = image.header, image.affine
    is_nifti = hasattr(header, "get_sform")
    if affine is None or (is_nifti and not (header["sform_code"] or header["qform_code"])):
        raise ArgumentError(f"{name}: has no sform, qform or affine, so its orientation is unknown")
    if is_nifti:
        _warn_of_header(image, name)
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


def _is_noisy(plane: NDArray[Any]) -> bool:
    """Labels lie in smooth patches, but an image changes its value at most voxels."""
    values = plane[plane != 0]
    return len(np.unique(values)) > 32 and 2 * np.count_nonzero(np.diff(values)) > len(values)


def warn_of_mask(array: NDArray[Any], name: str) -> None:
    """The slips that loading a mask's file finds in its values."""
    least, most = array.min(), array.max()
    planes = array.T if array.flags.f_contiguous else array  # a plane at a time saves memory
    faint = sum(np.count_nonzero((abs(plane) > 0.01) & (abs(plane) < 0.5))
                for plane in planes) if array.dtype.kind == "f" else 0
    if (least < -500 or (least < -1.5 and most >= 0.5) or 0.5 <= least < most - 0.1
            or (most > 32 and _is_noisy(planes[len(planes) // 2]))):
        said = f"seems to be an image, not a mask: its values run from {least:g} to {most:g}"
    elif faint:
        said = f"has {faint} voxels that are above 0 but under 0.5, and they are dropped"
    elif -0.5 < least and most < 0.5:
        said = "has no set voxel"
    else:
        return
    warnings.warn(f"{name} {said}", InputWarning, stacklevel=4)
