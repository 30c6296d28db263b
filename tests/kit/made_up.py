"""Tiny wheels. `python -m tests.installs` makes and installs the real kit."""

import zipfile


def wheel(folder, name, version="1", needs=(), tag="py3-none-any", files=None):
    folder.mkdir(parents=True, exist_ok=True)
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    info = {
        "METADATA": about + "".join(f"Requires-Dist: {need}\n" for need in needs),
        "WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n",
        "RECORD": "",
    }
    path = folder / f"{name}-{version}-{tag}.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for file, text in info.items():
            archive.writestr(f"{name}-{version}.dist-info/{file}", text)
        for file, text in (files or {}).items():
            archive.writestr(file, text)
    return path
