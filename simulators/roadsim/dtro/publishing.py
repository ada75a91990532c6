"""The endpoints that write. Each method is named for its operation."""

from roadsim.dtro.accounts import Accounts, Application
from roadsim.dtro.reading import id_in
from roadsim.dtro.refusals import bad_field, refusal
from roadsim.dtro.register import Register
from roadsim.dtro.settings import DtroSettings
from roadsim.runtime.messages import Reply, Request
from roadwire.dtro.rules import Node
from roadwire.dtro.schemas import parse_version
from roadwire.dtro.uploads import OversizedError, UploadError, read_upload
from roadwire.jsontext import member


class Publishing:
    def __init__(self, register: Register, accounts: Accounts, settings: DtroSettings) -> None:
        self.register, self._accounts, self._settings = register, accounts, settings

    def create_from_body(self, request: Request, caller: Application) -> Reply:
        return self._create(caller, request.json)

    def create_from_file(self, request: Request, caller: Application) -> Reply:
        return self._create(caller, self.uploaded(request))

    def update_from_body(self, request: Request, caller: Application) -> Reply:
        return self._update(caller, id_in(request), request.json)

    def update_from_file(self, request: Request, caller: Application) -> Reply:
        return self._update(caller, id_in(request), self.uploaded(request))

    def delete_order(self, request: Request, caller: Application) -> Reply:
        self.register.delete(caller, id_in(request))
        return Reply(204)

    def assign_owner(self, request: Request, _: Application) -> Reply:
        if not self._settings.serves_ownership:
            raise refusal(404, "Ownership is not served.")
        order_id, user_id = id_in(request), id_in(request, "userId")
        code = next((each.tra_code for each in self._accounts.applications if each.user_id == user_id), None)
        if code is None:
            raise refusal(404, f"No authority has the user {user_id}.")
        self.register.assign(order_id, code)
        return Reply(204)

    def create_provisions(self, request: Request, caller: Application) -> Reply:
        order_id = id_in(request, "dtroId")
        return Reply(
            201, {"dtroId": order_id, "provisionIds": self.register.add_provisions(caller, order_id, request.json)}
        )

    def update_provision(self, request: Request, caller: Application) -> Reply:
        self.register.replace_provision(caller, id_in(request), request.json)
        return Reply(200, {"id": id_in(request)})

    def delete_provision(self, request: Request, caller: Application) -> Reply:
        self.register.replace_provision(caller, id_in(request), None)
        return Reply(204)

    def uploaded(self, request: Request) -> Node:
        try:
            document: Node = read_upload(request.body, request.headers.get("content-type", ""))
        except OversizedError as error:
            raise refusal(self._settings.oversize_status, str(error)) from None
        except UploadError as error:
            raise refusal(400, str(error)) from None
        if not parse_version(member(document, "schemaVersion")):
            raise bad_field("schemaVersion", "It must be three numbers, such as 4.0.0.")
        if not isinstance(document.get("data"), dict):
            raise bad_field("data", "It must be an object.")
        return document

    def _create(self, caller: Application, order: Node) -> Reply:
        order_id = self.register.create(caller, order["schemaVersion"], order["data"])
        return Reply(201, {"id": order_id}, {"location": f"/v1/dtros/{order_id}"})

    def _update(self, caller: Application, order_id: str, order: Node) -> Reply:
        self.register.update(caller, order_id, order["schemaVersion"], order["data"])
        return Reply(200, {"id": order_id})
