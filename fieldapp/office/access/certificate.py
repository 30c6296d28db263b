"""The office's TLS certificate: one of its own making, which pairing codes pin, or a given one."""

from datetime import UTC, datetime
from pathlib import Path

from schemas.errors import Refusal
from sync.files import write_whole


def certificate_file(folder: Path) -> Path:
    """Holds the private key as well."""
    return folder / "office-certificate.pem"


def own_certificate(folder: Path) -> Path:
    """Made once. Laptops know it by its hash, so neither its name nor its dates matter to them."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec

    path = certificate_file(folder)
    if not path.exists():
        key = ec.generate_private_key(ec.SECP256R1())  # The shortest handshake that browsers take.
        name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "fieldapp office")])
        certificate = x509.CertificateBuilder(
            issuer_name=name,
            subject_name=name,
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=datetime(2020, 1, 1, tzinfo=UTC),
            not_valid_after=datetime(2099, 12, 31, tzinfo=UTC),
        ).sign(key, hashes.SHA256())
        pem = serialization.Encoding.PEM
        private = key.private_bytes(
            pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        write_whole(path, private + certificate.public_bytes(pem), secret=True)
    return path


def fingerprint(path: Path) -> str:
    """The SHA-256 of the first certificate in a PEM file."""
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes

    try:
        return x509.load_pem_x509_certificate(path.read_bytes()).fingerprint(hashes.SHA256()).hex()
    except ValueError:
        raise Refusal(f"{path} does not hold a certificate in PEM form.", "cert") from None
