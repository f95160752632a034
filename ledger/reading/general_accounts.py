"""The numbered accounts that a deferral account's entries touch."""

from dataclasses import dataclass

from ledger.model.chart import AccountDefinition
from ledger.rules.amounts import Part


@dataclass(frozen=True, slots=True)
class GeneralAccount:
    number: str
    name: str
    is_deferral: bool = False


def deferral_account(account: AccountDefinition, part: Part) -> GeneralAccount:
    if part is Part.INTEREST:
        name = f"Interest on {account.name}"
        return GeneralAccount(account.interest_number, name, is_deferral=True)
    return GeneralAccount(account.principal_number, account.name, is_deferral=True)


def offset_account(account: AccountDefinition, part: Part) -> GeneralAccount:
    if part is Part.INTEREST:
        return GeneralAccount(account.interest_offset_number, account.interest_offset_name)
    return GeneralAccount(account.offset_number, account.offset_name)
