"""Writes the pictures of one part of `pnpm bench pictures` into a folder, and lists them as JSON.

The samples are cut from the lower right of scikit-image's pictures, whose middles the defaults were
fitted on. The unseen ones are cut from scikit-learn's two photographs, which had no part in that.
"""

import json
import os
import sys

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from skimage import data, restoration, transform

part, folder = sys.argv[1:]
random = np.random.default_rng(0)
SIDE = 160
NAMES = ["astronaut", "coffee", "chelsea", "immunohistochemistry", "camera", "gravel", "coins", "text", "cell"]


def sample(name):
    return getattr(data, name)()[-SIDE - 8 : -8, -SIDE - 60 : -60] / 255


def unseen():
    """The photographs are halved, which removes the traces of their own JPEG."""
    from sklearn.datasets import load_sample_image

    for name in ("china", "flower"):
        picture = np.asarray(Image.fromarray(load_sample_image(name + ".jpg")).reduce(2)) / 255
        for k, left in enumerate((0, 80, 160)):
            crop = picture[25 * k :, left:][:SIDE, :SIDE]
            yield f"{name}{k}", crop.mean(axis=2) if k == 1 else crop


def shot(picture, photons):
    """As by a camera that counts this many photons at white, behind a Bayer mosaic. None has no noise."""
    light = (picture if picture.ndim == 3 else np.dstack([picture] * 3)) ** 2.2
    spread = lambda samples: ndimage.gaussian_filter(samples, (0.7, 0.7, 0))
    light = spread(light)  # The lens, without which the mosaic would add false colours.
    if photons:
        light = noisy(random.poisson(photons * light), 1.5) / photons
    mosaic = np.tile(np.eye(3)[[[0, 1], [1, 2]]], (SIDE // 2, SIDE // 2, 1))
    developed = (spread(mosaic * light) / spread(mosaic)).clip(0, 1) ** (1 / 2.2)
    return developed if picture.ndim == 3 else developed.mean(axis=2)


def save(name, picture, quality=None):
    path = os.path.join(folder, name + (".jpg" if quality else ".png"))
    levels = np.round(255 * picture.clip(0, 1)).astype("uint8")
    Image.fromarray(levels).save(path, **({"quality": quality} if quality else {}))
    return path


def noisy(picture, sigma):
    return picture + sigma * random.normal(size=picture.shape)


def white():
    for name in NAMES:
        for sigma in (0.02, 0.1):
            picture = noisy(sample(name), sigma)
            yield dict(group=f"noise {sigma}", truth=save(name, sample(name)), input=save(f"{name}{sigma}", picture))


def camera():
    for name, picture in unseen():
        for photons in (100, 400):
            yield dict(group=f"{name}, {photons} photons", truth=save(name, shot(picture, None)), input=save(f"{name}-{photons}", shot(picture, photons), 92))


def deblur():
    damages = [(0, None), (0, 50), (0.01, 75), (0.03, 90), (0.02, None), ("of a camera", 92)]
    for name, sharp in unseen():
        for sigma in (0.6, 1, 2, 3):
            blurred = ndimage.gaussian_filter(sharp, (sigma, sigma, 0)[: sharp.ndim])
            for k, (noise, quality) in enumerate(damages):
                is_shot = isinstance(noise, str)
                truth, picture = (shot(sharp, None), shot(blurred, 400)) if is_shot else (sharp, noisy(blurred, noise))
                group = f"noise {noise}, " + (f"JPEG {quality}" if quality else "PNG")
                paths = dict(truth=save(f"{name}-{k}", truth), input=save(f"{name}-{sigma}-{k}", picture, quality))
                yield dict(group=group, flags=["--sigma", str(sigma)], **paths)


def drawn_mask(kind):
    mask = Image.new("L", (SIDE, SIDE))
    for x, y, *end in random.integers(0, SIDE - 14, (8, 4)).tolist():
        if kind == "scratches":
            ImageDraw.Draw(mask).line([x, y, *end], fill=1, width=3)
        else:
            ImageDraw.Draw(mask).ellipse([x, y, x + 14, y + 14], fill=1)
    return np.asarray(mask) > 0


def inpaint():
    for name in NAMES:
        truth = sample(name)
        for kind in ("scratches", "blots"):
            mask, damaged = drawn_mask(kind), truth.copy()
            damaged[mask] = 0
            filled = restoration.inpaint_biharmonic(damaged, mask, channel_axis=-1 if truth.ndim == 3 else None)
            flags = ["--mask", save(f"{name}-{kind}-mask", mask * 1.0)]
            paths = dict(input=save(f"{name}-{kind}", damaged), rival=save(f"{name}-{kind}-rival", filled))
            yield dict(group=kind, truth=save(name, truth), flags=flags, **paths)


def reconstruct():
    truth = transform.resize(data.shepp_logan_phantom(), (257, 257))
    angles = 3.0 * np.arange(60)
    sinogram = transform.radon(truth, angles, circle=False)
    sinogram = noisy(sinogram, 0.01 * sinogram.max())
    np.save(os.path.join(folder, "sinogram.npy"), sinogram)
    rival = save("rival", transform.iradon(sinogram, angles, circle=False))
    yield dict(group="257², 60 views, 1% noise", truth=save("phantom", truth), input=os.path.join(folder, "sinogram.npy"), rival=rival)


print(json.dumps(list({f.__name__: f for f in (camera, white, deblur, inpaint, reconstruct)}[part]())))
