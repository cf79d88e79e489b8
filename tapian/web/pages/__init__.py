"""The pages: what each shows is put together here, and how it looks is in service/."""
