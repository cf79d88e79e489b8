from tapian.storage.schema import MIGRATIONS as MIGRATIONS
