"""Whom to trust over TLS, the same on every version of Python."""

import ssl

OUT_OF_DATE = (9, 10)
WRONG_NAME = (62, 64)
"""OpenSSL's codes: not yet valid, expired; for another host name, for another IP address."""


def trusting(authority: str = "") -> ssl.SSLContext:
    """The system's CAs, and an agency's own, given as PEM. Chain, dates and name are checked.

    Python 3.13 also holds a certificate to the letter of RFC 5280, which refuses a CA made with
    `openssl req -x509`, for want of a key usage. It does let an intermediate CA end the chain.
    """
    context = ssl.create_default_context()
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if authority:
        context.load_verify_locations(cadata=authority)
    return context
