"""The formats of a preview, by their files' suffixes. Unlike `formats`, this module costs nothing to import."""

MEDIA_TYPES = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "html": "text/html",
    "txt": "text/plain",
}
