"""Reads a posted form, without trusting its sender about the length."""

from fastapi import HTTPException, Request
from starlette.requests import ClientDisconnect

FORM = "application/x-www-form-urlencoded"


async def read_body(request: Request, most_bytes: int) -> bytes:
    """The whole body, or status 413 as soon as it is too long, or 400 if it breaks off."""
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > most_bytes:
                raise HTTPException(413)
    except ClientDisconnect:
        raise HTTPException(400) from None
    return bytes(body)
