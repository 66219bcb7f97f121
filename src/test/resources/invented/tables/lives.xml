<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification>
<ContentType>Insured Lives Mortality</ContentType><TableName>Invented – for tests</TableName>
</ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>By age</TableDescription>
<AxisDef><AxisName>Age</AxisName><MinScaleValue>7</MinScaleValue><MaxScaleValue>9</MaxScaleValue></AxisDef>
</MetaData><Values>
<Axis><Y t="90">10000</Y><Y t="91">9000</Y><Y t="92">8000</Y><Y t="93">7000</Y><Y t="94">6000</Y><Y t="95">5000</Y><Y t="96">4000</Y><Y t="97">3000</Y><Y t="98">2000</Y><Y t="99">1000</Y></Axis>
</Values></Table>
</XTbML>
