<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.2.0" name="turnstile-@version@">
  <feature name="turnstile" version="@version@" description="Admission control with proven delay bounds">
    <feature>onos-api</feature>
    <bundle>mvn:org.turnstile/onos-app/@version@</bundle>
  </feature>
</features>
