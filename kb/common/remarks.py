"""What a user should know beside an answer."""

import logging

_log = logging.getLogger("kb")


class Remarks(list[str]):
    """Those of one answer, each once. The terminal and Python also show them as they come."""

    def __init__(self, *, are_logged: bool = False) -> None:
        super().__init__()
        self._are_logged = are_logged

    def add(self, *remarks: str, level: int = logging.WARNING) -> None:
        for remark in remarks:
            if remark not in self:
                self.append(remark)
                if self._are_logged:
                    _log.log(level, "%s", remark)
