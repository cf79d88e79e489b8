from tapian.site.settings import Settings as Settings
