"""What a job did to a store."""

from dataclasses import dataclass, field

from kb.jobs.changes import MovedGoods, MovedLabel
from loaders.wording import some


@dataclass(frozen=True)
class Report:
    """The size of the graph after a job, and what the job changed."""

    tablets: int
    entries: int
    numerals: int
    synthetic: bool
    bases: dict[str, int]  # how many numerals have each `basis`
    added: list[str]
    changed: list[str]
    removed: list[str]
    moved_labels: list[MovedLabel]
    new_findings: list[str]
    cleared_findings: list[str]
    written: int  # nodes and relationships
    catalogue_rows: int = 0  # those that were for a tablet in the store
    is_rebuilt: bool = False  # if so, the last graph could not be read, and no move is known
    moved_goods: list[MovedGoods] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        goods = some(len(self.moved_goods), "amount has", "amounts have")
        return (
            f"{some(len(self.moved_labels), 'label')} moved, "
            f"{some(len(self.cleared_findings), 'finding')} cleared and "
            f"{len(self.new_findings):,} raised."
        ) + (f" {goods} other goods." if self.moved_goods else "")
