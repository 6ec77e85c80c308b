generator:
  features:
    enable: [client/request/validation]
