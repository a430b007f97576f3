<?xml version="1.0" encoding="UTF-8"?>
<app name="org.turnstile" origin="Turnstile" version="@version@" title="Turnstile" category="Traffic Engineering"
     featuresRepo="mvn:org.turnstile/onos-app/@version@/xml/features" features="turnstile" apps="">
  <description>Admits a flow only if its deadline and all earlier ones are proven to hold.</description>
  <artifact>mvn:org.turnstile/onos-app/@version@</artifact>
</app>
