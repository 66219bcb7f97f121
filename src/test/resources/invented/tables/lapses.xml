<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification>
<ContentType>Termination Voluntary</ContentType><TableName>Invented – for tests</TableName>
</ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>By age</TableDescription>
<AxisDef><AxisName>Duration</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis><Y t="1">0.2</Y><Y t="2">0.1</Y><Y t="3">0.0667</Y><Y t="4">0.05</Y><Y t="5">0.04</Y><Y t="6">0.0333</Y><Y t="7">0.0286</Y><Y t="8">0.025</Y></Axis>
</Values></Table>
</XTbML>
